package dev.switchback.problem.data;

import dev.switchback.model.data.RemoteSource;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Datasets.ColumnSource;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.Key;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.json.Json;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.json.Reading;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.schema.ObjectType;
import dev.switchback.problem.schema.Range;
import dev.switchback.problem.schema.ValueType;
import dev.switchback.problem.schema.ValueTypes;
import io.swagger.v3.oas.models.media.ObjectSchema;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** References to datasets. */
public final class DatasetReferences {
  static final Field<String> DATASET =
      Field.required("dataset", ValueTypes.NAME, "The id that `POST /datasets` gave.");
  private static final Field<Map<String, Object>> WHERE =
      Field.optional(
          "where",
          ValueType.of(
              DatasetReferences::conditions,
              registry ->
                  new ObjectSchema()
                      .additionalProperties(ValueTypes.CELL.schema(registry))
                      .nullable(true)),
          "Keeps the rows that hold these values, by column name.");
  private static final Field<List<Key>> COLUMNS =
      Field.optional(
          "columns",
          ValueTypes.listOf(ValueTypes.KEY, "columns"),
          "The columns, in this order. Default: all.");
  private static final Field<List<Key>> EXCEPT =
      Field.optional(
          "except",
          ValueTypes.listOf(ValueTypes.KEY, "columns"),
          "The columns to leave out, or single indicators such as `region=north`. It may stand beside `columns`.");
  private static final Field<Boolean> INTERCEPT =
      Field.optional("intercept", ValueTypes.FLAG, "Appends a column of ones, named `intercept`.");
  private static final Field<Double> SCALE =
      Field.optional("scale", ValueTypes.number(Range.ANY), "A factor on the entries. Default 1.");
  static final Field<Boolean> DROP_MISSING =
      Field.optional(
          "dropMissing",
          ValueTypes.FLAG,
          "Leaves out the rows in which the term's matrix or any of its vectors lacks a value, from all of them. A warning says how many.");
  private static final Field<Key> ONE_COLUMN =
      Field.required("column", ValueTypes.KEY, "The column's name, or its position from 0.");

  public static final ObjectType MATRIX =
      new ObjectType(
          "DatasetMatrix",
          "Columns of a dataset. A text column becomes a 0/1 column for each of its values.",
          DATASET,
          COLUMNS,
          EXCEPT,
          WHERE,
          INTERCEPT,
          SCALE,
          DROP_MISSING);

  public static final ObjectType COLUMN =
      new ObjectType(
          "DatasetColumn", "One column of a dataset.", DATASET, ONE_COLUMN, WHERE, DROP_MISSING);

  private DatasetReferences() {}

  public static @Nullable MatrixSource matrix(Node node) {
    FieldValues values = Objects.requireNonNull(MATRIX.read(node));

    MatrixSource matrix =
        find(
            values,
            datasets ->
                datasets.matrix(
                    new Datasets.MatrixQuery(
                        values.need(DATASET),
                        values.get(COLUMNS),
                        values.get(EXCEPT),
                        values.get(WHERE, Map.of()),
                        values.get(INTERCEPT, false),
                        values.get(SCALE, 1.0))));
    return matrix != null && (matrix.rows() == 0 || matrix.columns() == 0)
        ? node.fault("This leaves no rows or no columns of the dataset. Select some.")
        : matrix;
  }

  public static @Nullable ColumnSource column(Node node) {
    FieldValues values = Objects.requireNonNull(COLUMN.read(node));
    ColumnSource column =
        find(
            values,
            datasets ->
                datasets.column(
                    new Datasets.ColumnQuery(
                        values.need(DATASET),
                        values.need(ONE_COLUMN),
                        values.get(WHERE, Map.of()))));
    return column != null && column.rows() == 0
        ? node.fault("This leaves no rows of the dataset. Select some.")
        : column;
  }

  /** Whether the node is a reference that asks to leave out incomplete rows. */
  public static boolean dropsMissing(Node node) {
    return node.member(DROP_MISSING.name()).json() == Json.Literal.TRUE;
  }

  /**
   * Records the faults and warnings of a source that no term will change, and tells whether it is
   * sound.
   */
  public static boolean accept(Object source, Node node) {
    try {
      if (source instanceof Excerpt excerpt) {
        excerpt.check();
      } else if (source instanceof RemoteSource remote) {
        remote.check();
      }
    } catch (ProblemException refusal) {
      node.reading().faults().addAll(node.pointer(), refusal);
      return false;
    }
    if (source instanceof Excerpt.OfMatrix matrix) {
      matrix.labelWarnings().forEach(node::warn);
    }
    return true;
  }

  static <T> @Nullable T find(FieldValues values, Function<Datasets, T> query) {
    Reading reading = values.node().reading();
    if (values.faulty() || reading.faults().full()) {
      return null;
    }
    try {
      reading.datasetIds().add(values.need(DATASET));
      return query.apply(reading.datasets());
    } catch (ProblemException refusal) {
      reading.faults().addAll(values.node().pointer(), refusal);
      return null;
    }
  }

  private static @Nullable Map<String, Object> conditions(Node node) {
    return ValueTypes.members(
        node, ValueTypes.CELL::read, "an object such as {\"region\": \"north\"}");
  }
}
