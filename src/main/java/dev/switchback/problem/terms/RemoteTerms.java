package dev.switchback.problem.terms;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.Reduction;
import dev.switchback.function.loss.NegativeLogLoss;
import dev.switchback.function.loss.SoftplusLoss;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.model.data.RemoteColumn;
import dev.switchback.model.data.RemoteMatrix;
import dev.switchback.model.data.RemoteSource;
import dev.switchback.model.term.ModelRows;
import dev.switchback.model.term.ModelTerm;
import dev.switchback.model.term.NegativeLogRows;
import dev.switchback.model.term.RemoteReduction;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.data.DatasetReferences;
import dev.switchback.problem.data.MatrixType;
import dev.switchback.problem.data.VectorType;
import dev.switchback.problem.fault.Words;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.remote.RemoteRows;
import dev.switchback.remote.pass.RowFunction;
import dev.switchback.remote.pass.RowLayout;
import dev.switchback.remote.table.RowValue;
import dev.switchback.remote.table.RowValue.Constant;
import dev.switchback.remote.table.Summary;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The terms whose matrix lies in a registered table, and the refusal of any other use of one. */
final class RemoteTerms {
  private static final int MOST_LABELS = 1000;

  private RemoteTerms() {}

  /** Checks an object's use of registered data, and says whether it has a matrix of such. */
  static boolean settle(FieldValues values) {
    check(values);
    RemoteMatrix matrix = matrix(values);
    if (matrix != null
        && values.form().fields().stream()
            .map(values::at)
            .anyMatch(DatasetReferences::dropsMissing)) {
      dropIncomplete(values, matrix.selection());
    }
    return matrix != null;
  }

  private static void dropIncomplete(FieldValues values, RemoteRows rows) {
    Map<String, RowValue> present = new TreeMap<>();
    for (Field<?> field : values.form().fields()) {
      if (values.get(field) instanceof RemoteSource source) {
        source
            .gaps()
            .keySet()
            .forEach(
                j ->
                    present.put(
                        rows.table().columns().get(j).name(), new RowValue.Stored(j).present()));
      }
    }
    RemoteRows complete = rows.where(RowValue.all(List.copyOf(present.values())));
    if (complete.count() == 0) {
      values
          .<Datasets.MatrixSource>fields(MatrixType.class)
          .forEach(
              field ->
                  values.refuse(
                      field,
                      "No row is complete. Leave out some of the columns "
                          + Spelling.list(present.keySet())
                          + "."));
    } else if (!present.isEmpty()) {
      values
          .node()
          .warn(
              "Left out %s of %s rows, which lack a value in %s."
                  .formatted(
                      rows.count() - complete.count(),
                      rows.count(),
                      Spelling.list(present.keySet())));
      values
          .<Datasets.MatrixSource>fields(MatrixType.class)
          .forEach(field -> values.update(field, source -> ((RemoteMatrix) source).in(complete)));
      values
          .<Datasets.ColumnSource>fields(VectorType.class)
          .forEach(
              field ->
                  values.update(
                      field,
                      source ->
                          source instanceof RemoteColumn column ? column.in(complete) : source));
    }
  }

  /**
   * Refuses registered data outside row terms and norms, and vectors from other rows than the
   * matrix's.
   */
  private static void check(FieldValues values) {
    RemoteMatrix matrix = matrix(values);
    List<Field<?>> fields = values.form().fields();
    if (matrix != null
        && !fields.contains(RowReduction.ROW_WEIGHTS)
        && !fields.contains(TermTypes.ORDER)) {
      values
          .<Datasets.MatrixSource>fields(MatrixType.class)
          .forEach(
              field ->
                  values.refuse(
                      field,
                      "This dataset is registered by uri, so its rows stay on Spark, where only row terms and norms can use them. For a bound on every row, write a convex constraint on an \"affine\" term with \"reduce\": \"max\". Otherwise upload the data."));
      return;
    }
    for (Field<Datasets.ColumnSource> field : values.fields(VectorType.class)) {
      Datasets.ColumnSource vector = values.need(field);
      boolean fits =
          vector instanceof RemoteColumn column
              ? matrix != null && column.selection().equals(matrix.selection())
              : matrix == null || vector.rows() == VectorType.REPEATED;
      if (!fits && !values.faulty()) {
        values.refuse(
            field,
            "The rows of a dataset that is registered by uri stay on Spark and have no order, so they meet only themselves. Take a row term's matrix and its vectors from that one dataset, with the same \"where\", or give one number.");
      }
    }
  }

  private static @Nullable RemoteMatrix matrix(FieldValues values) {
    for (Field<Datasets.MatrixSource> field : values.fields(MatrixType.class)) {
      if (values.need(field) instanceof RemoteMatrix matrix) {
        return matrix;
      }
    }
    return null;
  }

  static boolean concerns(BlockLoader loader) {
    return matrix(loader.values()) != null;
  }

  /** The term for rows that were read as a local term's. Only their loss is taken from them. */
  static ModelTerm reduced(BlockLoader loader, ModelRows rows, Reduction reduction) {
    if (rows instanceof ModelRows.Hinge) {
      return term(
          loader,
          negatedSigns(loader),
          RowValue.of(-1),
          RowFunction.of(new KinkedLoss(0, 1), reduction));
    } else if (rows instanceof ModelRows.Logistic) {
      return term(
          loader,
          negatedSigns(loader),
          Constant.ZERO,
          RowFunction.of(new SoftplusLoss(), reduction));
    } else if (rows instanceof ModelRows.Distance) {
      return term(loader, Constant.ONE, Constant.ZERO, RowFunction.of(null, reduction));
    }
    ConicLoss loss =
        rows instanceof NegativeLogRows
            ? new NegativeLogLoss()
            : (ConicLoss) ((ModelRows.Residual) rows).loss();
    return term(
        loader, Constant.ONE, value(loader, TermTypes.B, 0), RowFunction.of(loss, reduction));
  }

  static ModelTerm norm(BlockLoader loader, double order) {
    RowFunction function =
        order == 2
            ? RowFunction.NORM
            : RowFunction.of(KinkedLoss.ABSOLUTE, order == 1 ? Reduction.SUM : Reduction.MAX);
    return term(loader, Constant.ONE, value(loader, TermTypes.B, 0), function);
  }

  private static ModelTerm term(
      BlockLoader loader, RowValue factor, RowValue offset, RowFunction function) {
    RemoteMatrix matrix = Objects.requireNonNull(matrix(loader.values()));
    RemoteRows rows = matrix.selection();
    RowValue weight = value(loader, RowReduction.ROW_WEIGHTS, 1);
    if (!weight.equals(Constant.ONE)) {
      Summary weights = rows.summary(weight);
      if (weights.least() < 0 || weights.greatest() == 0) {
        throw loader.refuse(
            loader.values().at(RowReduction.ROW_WEIGHTS),
            "The weights run from %s to %s, but each must be at least 0, and some above 0. Fix the data."
                .formatted(Words.number(weights.least()), Words.number(weights.greatest())));
      }
    }
    List<RowValue> entries = matrix.entries().stream().map(factor::times).toList();
    return new RemoteReduction(
        rows.table(), new RowLayout(rows.filter(), entries, offset, weight), function);
  }

  private static RowValue value(
      BlockLoader loader, Field<Datasets.ColumnSource> field, double absent) {
    if (!field.required() && !loader.values().given(field)) {
      return RowValue.of(absent);
    }
    Datasets.ColumnSource source = loader.get(field);
    return source instanceof RemoteColumn column ? column.value() : RowValue.of(source.read()[0]);
  }

  /** −1 in the rows of the positive class, and 1 in the others. */
  private static RowValue negatedSigns(BlockLoader loader) {
    RowValue label = value(loader, ClassLabels.Y, 0);
    double[] labels =
        loader.get(ClassLabels.Y).levels() != null
            ? new double[0]
            : Objects.requireNonNull(matrix(loader.values()))
                .selection()
                .distinct(label, MOST_LABELS);
    if (labels == null) {
      throw loader.refuse(
          loader.values().at(ClassLabels.Y),
          "The column has over "
              + MOST_LABELS
              + " values, so it holds no classes. Choose the column of labels.");
    }
    double positive =
        loader
            .values()
            .node()
            .reading()
            .faults()
            .attempt(() -> ClassLabels.positive(loader, labels))
            .orElseThrow(BlockLoader.Abandoned::new);
    return new RowValue.Choice(label.is(positive), RowValue.of(-1), Constant.ONE);
  }
}
