package dev.switchback.problem.data;

import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.model.data.MatrixSources;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Memory;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.fault.Words;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.schema.NumberList;
import dev.switchback.problem.schema.ObjectType;
import dev.switchback.problem.schema.Range;
import dev.switchback.problem.schema.SchemaRegistry;
import dev.switchback.problem.schema.ValueType;
import dev.switchback.problem.schema.ValueTypes;
import io.swagger.v3.oas.models.media.IntegerSchema;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A matrix written as its shape and its entries. */
record SparseEntries(int rows, int columns, double[] row, double[] column, double[] value)
    implements Datasets.MatrixSource {
  private static final ValueType<double[]> POSITIONS =
      ValueType.of(
          new NumberList(Range.NOT_NEGATIVE, false)::read,
          registry -> SchemaRegistry.listOf(new IntegerSchema().minimum(BigDecimal.ZERO)));

  private static final Field<List<Long>> SHAPE =
      Field.required(
          "shape",
          ValueTypes.listOf(ValueTypes.whole(1, Long.MAX_VALUE), "two counts"),
          "The numbers of rows and of columns.");
  private static final Field<double[]> ROW =
      Field.required("row", POSITIONS, "Each entry's row, from 0.");
  private static final Field<double[]> COLUMN =
      Field.required("column", POSITIONS, "Each entry's column, from 0.");
  private static final Field<double[]> VALUE =
      Field.required("value", NumberList.ANY, "Each entry's value.");

  static final ObjectType FORM =
      new ObjectType(
          "SparseMatrix",
          "A matrix by its entries. Repeats are summed.",
          SHAPE,
          ROW,
          COLUMN,
          VALUE);

  /** The stored entry, and the copies made to sort it. */
  private static final int ENTRY_BYTES = 28;

  static @Nullable SparseEntries read(Node node) {
    FieldValues values = Objects.requireNonNull(FORM.read(node));
    checkLength(values, ROW);
    checkLength(values, COLUMN);
    List<Long> shape = values.get(SHAPE);
    if (shape == null) {
      return null;
    }
    if (shape.size() != 2) {
      return values.at(SHAPE).expected("two counts: the rows and the columns");
    }
    if (!MatrixType.fits(
        values.at(SHAPE), shape.get(0).doubleValue(), shape.get(1).doubleValue())) {
      return null;
    }
    int rows = shape.get(0).intValue();
    int columns = shape.get(1).intValue();
    boolean rowsInside = inside(values, ROW, rows);
    return inside(values, COLUMN, columns) && rowsInside && !values.faulty()
        ? new SparseEntries(
            rows, columns, values.need(ROW), values.need(COLUMN), values.need(VALUE))
        : null;
  }

  private static void checkLength(FieldValues values, Field<double[]> field) {
    double[] positions = values.get(field);
    double[] value = values.get(VALUE);
    if (positions != null && value != null && positions.length != value.length) {
      values.refuse(
          field,
          "This list has %s, but \"value\" has %s. Give a %s for each value."
              .formatted(Words.count(positions.length, "entry"), value.length, field.name()));
    }
  }

  private static boolean inside(FieldValues values, Field<double[]> field, int count) {
    double[] positions = values.get(field, new double[0]);
    int faults = 0;
    for (int k = 0; k < positions.length && faults < NumberList.MOST_FAULTS; k++) {
      if (positions[k] >= count || positions[k] != (int) positions[k]) {
        values
            .at(field)
            .item(k)
            .expected(
                "a whole number from 0 to "
                    + (count - 1)
                    + ", as the shape has "
                    + Words.count(count, field.name()));
        faults++;
      }
    }
    return faults == 0;
  }

  @Override
  public @Nullable List<String> names() {
    return null;
  }

  @Override
  public Memory memory() {
    return Memory.of((double) ENTRY_BYTES * value.length + 2.0 * Integer.BYTES * rows, 0);
  }

  @Override
  public Datasets.Lease open() {
    Matrix matrix = SparseMatrix.ofTriplets(rows, columns, integers(row), integers(column), value);
    for (int i = 0; i < rows; i++) {
      matrix.forEachEntry(
          i,
          (j, sum) -> {
            if (Double.isInfinite(sum)) {
              throw new ProblemException(
                  ProblemException.Kind.INVALID,
                  "/value",
                  "Repeated entries in column " + j + " add up to beyond ±1.8e308. Rescale them.");
            }
          });
    }
    return MatrixSources.owned(matrix);
  }

  private static int[] integers(double[] positions) {
    return Arrays.stream(positions).mapToInt(position -> (int) position).toArray();
  }
}
