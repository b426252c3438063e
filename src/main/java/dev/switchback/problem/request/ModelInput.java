package dev.switchback.problem.request;

import dev.switchback.model.data.DataValue;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Spelling;
import dev.switchback.table.DataTable;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One input of a model, with the form of a value for it. */
@Schema(description = "An input of a model, with the form of its default")
public record ModelInput(
    String name,
    @Schema(description = "Whether each call must give it") boolean required,
    @Schema(
            description =
                "The default's kind: `number`, `list`, `array` or `table`. Null without one")
        @Nullable String kind,
    @Schema(description = "The default's length along each axis") @Nullable List<Integer> shape,
    @Schema(description = "The names of the default's columns, if it has up to 100")
        @Nullable List<String> columns) {

  private static final int MOST_COLUMNS = 100;

  /** An input with no value to tell its form by. */
  static ModelInput unknown(String name, boolean required) {
    return new ModelInput(name, required, null, null, null);
  }

  static ModelInput number(String name) {
    return new ModelInput(name, false, "number", List.of(), null);
  }

  static ModelInput of(String name, DataValue value, Datasets datasets) {
    if (value instanceof DataValue.Scalar) {
      return number(name);
    } else if (value instanceof DataValue.Column column) {
      return new ModelInput(name, false, "list", List.of(column.source().rows()), null);
    } else if (value instanceof DataValue.Mask mask) {
      return new ModelInput(name, false, "list", List.of(mask.flags().length), null);
    } else if (value instanceof DataValue.Block block) {
      return new ModelInput(name, false, "array", block.lengths(), null);
    } else if (value instanceof DataValue.Grid grid) {
      List<Integer> shape = List.of(grid.source().rows(), grid.source().columns());
      return new ModelInput(name, false, "array", shape, null);
    } else if (value instanceof DataValue.StoredTable stored) {
      DataTable table = datasets.table(stored.dataset());
      return table(
          name,
          table.rows(),
          table.columns(),
          IntStream.range(0, table.columns()).mapToObj(table::name));
    } else if (value instanceof DataValue.WrittenTable written) {
      int rows = written.columns().values().iterator().next().size();
      return table(name, rows, written.columns().size(), written.columns().keySet().stream());
    }
    return unknown(name, false);
  }

  private static ModelInput table(String name, int rows, int columns, Stream<String> names) {
    return new ModelInput(
        name,
        false,
        "table",
        List.of(rows, columns),
        columns > MOST_COLUMNS ? null : names.toList());
  }

  /** The fault of data under a name that the model does not take. */
  public static String notAmong(String name, Set<String> inputs) {
    return "The model has no input %s. %s"
        .formatted(
            Spelling.quote(name),
            inputs.isEmpty() ? "It takes no data: remove this." : Spelling.suggest(name, inputs));
  }

  /** Such as "a list of 12" or "a table of 5 × 3". */
  public String form() {
    if (kind == null || shape == null) {
      return "a value";
    }
    return (kind.equals("array") ? "an " : "a ")
        + kind
        + (shape.isEmpty()
            ? ""
            : shape.stream().map(String::valueOf).collect(Collectors.joining(" × ", " of ", "")));
  }
}
