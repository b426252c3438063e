package dev.switchback.problem.data;

import dev.switchback.problem.Datasets.ColumnSource;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.json.Json;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.schema.NumberList;
import dev.switchback.problem.schema.Range;
import dev.switchback.problem.schema.SchemaRegistry;
import dev.switchback.problem.schema.ValueType;
import dev.switchback.problem.schema.ValueTypes;
import io.swagger.v3.oas.models.media.ComposedSchema;
import io.swagger.v3.oas.models.media.Schema;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A vector: a list, one number to repeat, or a dataset's column.
 *
 * @param perRow whether it has an entry for each row, not for each variable
 * @param text whether its entries may be text
 */
public record VectorType(boolean perRow, NumberList entries, boolean text)
    implements ValueType<ColumnSource> {
  /** The length of a vector that fits any length. */
  public static final int REPEATED = -1;

  public static final VectorType LABELS = new VectorType(true, NumberList.ANY, true);

  /** A vector written in the document. */
  @SuppressWarnings("UnusedVariable") // The components are the interface's methods.
  private record Inline(int rows, @Nullable List<String> levels, double[] entries)
      implements ColumnSource {
    @Override
    public double[] read() {
      return entries.clone();
    }
  }

  public static VectorType perRow(Range range) {
    return new VectorType(true, new NumberList(range, false), false);
  }

  public static VectorType perVariable(Range range) {
    return new VectorType(false, new NumberList(range, false), false);
  }

  /** The same, with null for no bound. */
  public VectorType bounds() {
    return new VectorType(perRow, new NumberList(entries.range(), true), text);
  }

  @Override
  public @Nullable ColumnSource read(Node node) {
    if (node.json() instanceof Json.Members) {
      ColumnSource column = DatasetReferences.column(node);
      if (entries.nullable() && column instanceof Excerpt.OfColumn excerpt) {
        column = excerpt.asBounds();
      }
      List<String> levels = column == null ? null : column.levels();
      return levels == null || text
          ? column
          : node.member("column")
              .fault(
                  "The column holds text ("
                      + Spelling.list(levels)
                      + "). Choose a column of numbers.");
    }
    if (node.json() instanceof Json.Items items) {
      return items.size() == 0 ? node.expected("a list with entries") : listed(node, items);
    }
    return entries.range().holds(node.number())
        ? new Inline(REPEATED, null, new double[] {node.number()})
        : node.expected(entries.entry() + "; a list of such; or a dataset's column");
  }

  private @Nullable ColumnSource listed(Node node, Json.Items items) {
    if (text && !items.isNumber(0) && !node.item(0).isNull()) {
      List<Object> cells = ValueTypes.listOf(ValueTypes.CELL, "labels").read(node);
      return cells == null ? null : coded(cells);
    }
    double[] numbers = entries.read(node);
    return numbers == null ? null : new Inline(numbers.length, null, numbers);
  }

  private static ColumnSource coded(List<Object> cells) {
    Map<String, Integer> codes = new LinkedHashMap<>();
    double[] coded =
        cells.stream()
            .mapToDouble(
                cell -> codes.computeIfAbsent(ValueTypes.cellText(cell), level -> codes.size()))
            .toArray();
    return new Inline(coded.length, List.copyOf(codes.keySet()), coded);
  }

  @Override
  public Schema<?> schema(SchemaRegistry registry) {
    String name = text ? "Labels" : entries.nullable() ? "Bounds" : "Vector";
    String list = text ? "numbers or texts" : entries.nullable() ? "numbers or nulls" : "numbers";
    return registry.mixed(
        name,
        "A list of " + list + "; one number, repeated; or a `DatasetColumn`.",
        DatasetReferences.COLUMN);
  }

  @Override
  public Schema<?> typedSchema(SchemaRegistry registry) {
    return registry.refer(
        "Values",
        () ->
            new ComposedSchema()
                .addOneOfItem(entries.schema(registry))
                .addOneOfItem(entries.range().schema())
                .addOneOfItem(DatasetReferences.COLUMN.schema(registry))
                .description("A list; one number, repeated; or a dataset's column."));
  }
}
