package dev.switchback.problem.data;

import dev.switchback.model.data.DataValue;
import dev.switchback.model.data.RemoteMatrix;
import dev.switchback.problem.Datasets.ColumnSource;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Origin;
import dev.switchback.problem.fault.Words;
import dev.switchback.problem.json.Json;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.schema.ObjectType;
import dev.switchback.problem.schema.SchemaRegistry;
import dev.switchback.problem.schema.ValueType;
import dev.switchback.problem.schema.ValueTypes;
import io.swagger.v3.oas.models.media.ObjectSchema;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The values in a request's {@code data}. */
public final class DataValues {
  private static final Field<String> INDEX =
      Field.optional("index", ValueTypes.NAME, "The column whose values label the rows.");
  private static final Field<String> COLUMN =
      Field.optional("column", ValueTypes.NAME, "The one column to take, as a vector.");
  private static final Field<Map<String, List<@Nullable Object>>> CELLS =
      Field.required(
          "table",
          ValueType.of(
              DataValues::columns,
              registry ->
                  new ObjectSchema()
                      .additionalProperties(
                          SchemaRegistry.listOf(ValueTypes.CELL.schema(registry)))),
          "A list of numbers or of texts for each column's name. A null is a missing cell, and among numbers \"inf\" and \"-inf\" are infinite.");
  private static final Map<String, Double> INFINITIES =
      Map.of("inf", Double.POSITIVE_INFINITY, "-inf", Double.NEGATIVE_INFINITY);
  private static final ObjectType WRITTEN =
      new ObjectType("WrittenTable", "A table written in the request.", CELLS, INDEX, COLUMN);
  private static final ObjectType STORED =
      new ObjectType(
          "DatasetTable", "A dataset as a table.", DatasetReferences.DATASET, INDEX, COLUMN);

  /** The field {@code data}. */
  public static final ValueType<Map<String, DataValue>> TYPE =
      ValueType.of(
          node ->
              ValueTypes.members(node, DataValues::read, "an object with a value for each name"),
          registry ->
              new ObjectSchema()
                  .additionalProperties(
                      registry.mixed(
                          "DataValue",
                          "A number, a list, a `Matrix`, a `DatasetColumn`, a `DatasetTable` or a `WrittenTable`.",
                          STORED,
                          WRITTEN))
                  .nullable(true));

  private DataValues() {}

  private static @Nullable DataValue read(Node node) {
    if (node.json() instanceof Json.Members members) {
      Set<String> given = new HashSet<>(members.byName().keySet());
      given.removeIf(name -> node.member(name).isNull());
      return object(node, given);
    }
    if (node.json() instanceof Json.Items items) {
      Json first = items.size() == 0 ? null : items.get(0);
      if (first == Json.Literal.TRUE || first == Json.Literal.FALSE) {
        return mask(node, items);
      }
      if (first instanceof Json.Items row && row.size() > 0 && row.get(0) instanceof Json.Items) {
        return NestedLists.read(node);
      }
      return first instanceof Json.Items ? grid(node) : column(node);
    }
    return Double.isFinite(node.number())
        ? new DataValue.Scalar(node.number())
        : node.expected(
            "a finite number, a list, a list of rows, {\"dataset\": id} or {\"table\": {…}}");
  }

  private static @Nullable DataValue object(Node node, Set<String> given) {
    boolean dataset = given.contains(DatasetReferences.DATASET.name());
    if (dataset && (given.size() == 1 || given.contains(INDEX.name()))) {
      return stored(Objects.requireNonNull(STORED.read(node)));
    }
    if (DatasetReferences.dropsMissing(node)) {
      return node.member(DatasetReferences.DROP_MISSING.name())
          .fault(
              "In formulas, rows are left out of a whole table, so that its columns stay together. Give the dataset alone, and use dropna.");
    }
    if (dataset) {
      return given.contains(COLUMN.name()) ? column(node) : grid(node);
    }
    if (given.contains(CELLS.name())) {
      FieldValues table = Objects.requireNonNull(WRITTEN.read(node));
      return table.faulty()
          ? null
          : new DataValue.WrittenTable(table.need(CELLS), table.get(INDEX), table.get(COLUMN));
    }
    return given.contains("shape") || given.containsAll(Set.of("row", "column", "value"))
        ? grid(node)
        : node.fault(
            "An object here needs \"dataset\", \"table\", or a sparse matrix's \"shape\". Write columns as {\"table\": {\"km\": [3, 8]}}.");
  }

  private static @Nullable DataValue stored(FieldValues reference) {
    return DatasetReferences.find(
        reference,
        datasets -> {
          String id = reference.need(DatasetReferences.DATASET);
          Node node = reference.node();
          for (String warning : datasets.table(id).warnings()) {
            node.warn(warning);
          }
          return new DataValue.StoredTable(id, reference.get(INDEX), reference.get(COLUMN));
        });
  }

  private static @Nullable DataValue grid(Node node) {
    MatrixSource matrix = MatrixType.MATRIX.read(node);
    return matrix == null || !DatasetReferences.accept(matrix, node)
        ? null
        : new DataValue.Grid(
            matrix instanceof RemoteMatrix
                ? matrix
                : new LocatedMatrix(matrix, Origin.at(node.pointer())));
  }

  private static @Nullable DataValue mask(Node node, Json.Items items) {
    boolean[] flags = new boolean[items.size()];
    for (int i = 0; i < flags.length; i++) {
      flags[i] = items.get(i) == Json.Literal.TRUE;
      if (!flags[i] && items.get(i) != Json.Literal.FALSE) {
        return node.item(i).expected("true or false, like the entries before it");
      }
    }
    return new DataValue.Mask(flags);
  }

  private static @Nullable DataValue column(Node node) {
    ColumnSource column = VectorType.LABELS.read(node);
    // A formula refuses infinity itself, wherever it is no bound.
    column = column instanceof Excerpt.OfColumn excerpt ? excerpt.asBounds() : column;
    return column == null || !DatasetReferences.accept(column, node)
        ? null
        : new DataValue.Column(column);
  }

  private static @Nullable Map<String, List<@Nullable Object>> columns(Node node) {
    String example = "an object with a list for each column, such as {\"km\": [3, 8]}";
    Map<String, List<@Nullable Object>> columns =
        ValueTypes.members(node, DataValues::cells, example);
    if (columns == null || columns.isEmpty()) {
      return columns == null
          ? null
          : node.fault("The table has no column. Add one, such as \"km\": [3, 8].");
    }
    Map.Entry<String, List<@Nullable Object>> first = columns.entrySet().iterator().next();
    for (Map.Entry<String, List<@Nullable Object>> column : columns.entrySet()) {
      if (column.getValue().size() != first.getValue().size()) {
        return node.member(column.getKey())
            .fault(
                "This column has %s, but %s has %s. Give every column the same length, with null for a missing cell."
                    .formatted(
                        Words.count(column.getValue().size(), "cell"),
                        Spelling.quote(first.getKey()),
                        first.getValue().size()));
      }
    }
    return columns;
  }

  /** One column. True and false are 1 and 0, as in an uploaded workbook. */
  private static @Nullable List<@Nullable Object> cells(Node node) {
    if (!(node.json() instanceof Json.Items items) || items.size() == 0) {
      return node.expected("a list of one or more cells");
    }
    List<@Nullable Object> cells = new ArrayList<>(items.size());
    Object known = null;
    boolean numbers =
        IntStream.range(0, items.size())
            .noneMatch(
                i ->
                    items.get(i) instanceof Json.Text text
                        && !INFINITIES.containsKey(text.value()));
    for (int i = 0; i < items.size(); i++) {
      Node item = node.item(i);
      if (item.isNull()) {
        cells.add(null);
        continue;
      }
      Object cell =
          item.json() instanceof Json.Literal
              ? Double.valueOf(item.json() == Json.Literal.TRUE ? 1 : 0)
              : ValueTypes.CELL.read(item);
      if (cell == null) {
        return null;
      }
      cell =
          numbers && cell instanceof String text
              ? Objects.requireNonNull(INFINITIES.get(text))
              : cell;
      if (known != null && known.getClass() != cell.getClass()) {
        return item.expected(
            (known instanceof Double ? "a number" : "text")
                + " like the cells above it, or null for a missing cell");
      }
      known = cell;
      cells.add(cell);
    }
    return cells;
  }
}
