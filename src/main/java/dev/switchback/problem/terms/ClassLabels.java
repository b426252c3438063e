package dev.switchback.problem.terms;

import dev.switchback.model.data.VectorSource;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.data.VectorType;
import dev.switchback.problem.fault.Words;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.ValueTypes;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a classifier's labels into 1 and −1. */
final class ClassLabels {
  static final Field<Datasets.ColumnSource> Y =
      Field.required(
          "y",
          VectorType.LABELS,
          "Each row's label: 1 is positive, and 0 or −1 negative. Others need `positive`.");
  static final Field<Object> POSITIVE =
      Field.optional(
          "positive",
          ValueTypes.CELL,
          "The label of the positive class. Every other label is negative.");

  private ClassLabels() {}

  static VectorSource signs(BlockLoader loader) {
    VectorSource labels = loader.vector(Y);
    if (loader.values().faulty(POSITIVE)) {
      throw new BlockLoader.Abandoned();
    }
    return () -> signs(loader, labels.read());
  }

  private static double[] signs(BlockLoader loader, double[] labels) {
    double positive = positive(loader, labels);
    return Arrays.stream(labels).map(label -> label == positive ? 1 : -1).toArray();
  }

  /** The label of the positive class, among the labels that occur. */
  static double positive(BlockLoader loader, double[] labels) {
    List<String> levels = loader.get(Y).levels();
    return loader.values().given(POSITIVE)
        ? named(loader, labels, levels)
        : usual(loader, labels, levels);
  }

  private static double usual(BlockLoader loader, double[] labels, @Nullable List<String> levels) {
    if (levels != null
        || !Arrays.stream(labels).allMatch(label -> label == 0 || Math.abs(label) == 1)) {
      throw loader
          .origin(Y)
          .refuse(
              "The labels are "
                  + Spelling.list(levels == null ? distinct(labels) : levels)
                  + ", but only 1, 0 and −1 explain themselves. Name the positive class in \"positive\".");
    }
    return 1;
  }

  /** The code of the positive class. Rows of one class alone need not hold it. */
  private static double named(BlockLoader loader, double[] labels, @Nullable List<String> levels) {
    String positive = ValueTypes.cellText(loader.get(POSITIVE));
    double code = levels == null ? parse(positive) : levels.indexOf(positive);
    boolean occurs =
        levels == null ? Arrays.stream(labels).anyMatch(label -> label == code) : code >= 0;
    if (occurs) {
      return code;
    }
    List<String> classes = levels == null ? distinct(labels) : levels;
    if (classes.size() > 1 || Double.isNaN(code) || classes.get(0).equalsIgnoreCase(positive)) {
      throw loader
          .origin(POSITIVE)
          .refuse(
              "No row has the label "
                  + Spelling.quote(positive)
                  + ". "
                  + Spelling.suggest(positive, classes));
    }
    return code;
  }

  private static double parse(String label) {
    try {
      return new BigDecimal(label).doubleValue();
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private static List<String> distinct(double[] labels) {
    return Arrays.stream(labels)
        .map(label -> label + 0.0)
        .distinct()
        .limit(10)
        .mapToObj(Words::number)
        .toList();
  }
}
