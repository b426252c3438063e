package dev.switchback.problem;

import dev.switchback.problem.fault.Words;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a classifier's labels into 1 and −1. */
final class Labels {
  static final Field<Datasets.ColumnSource> Y =
      Field.required(
          "y",
          VectorKind.LABELS,
          "Each row's label: 1 is positive, and 0 or −1 negative. Others need `positive`.");
  static final Field<Object> POSITIVE =
      Field.optional(
          "positive",
          Kinds.CELL,
          "The label of the positive class. Every other label is negative.");

  private Labels() {}

  /** A label as text, so that 4 and "4" are the same label. */
  static String text(Object cell) {
    return cell instanceof Double number ? Words.number(number) : cell.toString();
  }

  static double[] signs(Parts parts) {
    double[] labels = parts.vector(Y);
    List<String> levels = parts.get(Y).levels();
    double positive =
        parts.values().given(POSITIVE)
            ? named(parts, labels, levels)
            : usual(parts, labels, levels);
    return Arrays.stream(labels).map(label -> label == positive ? 1 : -1).toArray();
  }

  private static double usual(Parts parts, double[] labels, @Nullable List<String> levels) {
    if (levels != null
        || !Arrays.stream(labels).allMatch(label -> label == 0 || Math.abs(label) == 1)) {
      throw parts.refuse(
          parts.values().at(Y),
          "The labels are "
              + Spelling.list(levels == null ? distinct(labels) : levels)
              + ", but only 1, 0 and −1 explain themselves. Name the positive class in \"positive\".");
    }
    return 1;
  }

  /** The code of the positive class. Rows of one class alone need not hold it. */
  private static double named(Parts parts, double[] labels, @Nullable List<String> levels) {
    String positive = text(parts.get(POSITIVE));
    double code = levels == null ? parse(positive) : levels.indexOf(positive);
    boolean occurs =
        levels == null ? Arrays.stream(labels).anyMatch(label -> label == code) : code >= 0;
    if (occurs) {
      return code;
    }
    List<String> classes = levels == null ? distinct(labels) : levels;
    if (classes.size() > 1 || Double.isNaN(code) || classes.get(0).equalsIgnoreCase(positive)) {
      throw parts.refuse(
          parts.values().at(POSITIVE),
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
