package dev.switchback.format.mps;

import dev.switchback.format.common.Refusals;
import dev.switchback.format.mps.MpsModel.Column;
import dev.switchback.format.mps.MpsModel.Row;
import dev.switchback.format.text.TextFile;
import dev.switchback.problem.Spelling;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Writes an MPS, QPS or LP file in the problem language, with one named constraint a row. */
public final class MpsConverter {
  private final MpsModel model;
  private final List<Column> columns;
  private final ObjectNode problem = JsonNodeFactory.instance.objectNode();

  private MpsConverter(MpsModel model) {
    this.model = model;
    columns = model.columnList();
  }

  public static ObjectNode convert(TextFile text, Map<String, String> sets) throws IOException {
    return new MpsConverter(LpFile.opens(text) ? LpFile.read(text) : MpsFile.read(text, sets))
        .write();
  }

  private ObjectNode write() {
    if (!model.name.isEmpty()) {
      problem.put("name", model.name);
    }
    problem.put("description", description());
    ArrayNode names = problem.putArray("variables");
    columns.forEach(column -> names.add(column.name));
    columns.stream()
        .filter(column -> column.integer)
        .forEach(column -> problem.withArrayProperty("integers").add(column.name));
    objective(problem.putArray("objective"));
    ArrayNode constraints = problem.putArray("constraints");
    model.rows.forEach((name, row) -> constraint(name, row, constraints));
    ObjectNode box = problem.putObject("domain").put("type", "box");
    ArrayNode lower = box.putArray("lower");
    ArrayNode upper = box.putArray("upper");
    for (Column column : columns) {
      checkReachable(column.name, column.lowerBound(), column.upper);
      lower.add(finiteOrNull(column.lowerBound()));
      upper.add(finiteOrNull(column.upper));
    }
    return problem;
  }

  private String description() {
    StringBuilder text = new StringBuilder("Converted from " + model.format + ".");
    if (model.maximise) {
      text.append(
          " The file maximises, so its objective is negated here: the maximum is minus the result's objective.");
    }
    if (model.rows.values().stream().filter(row -> row.type == 'N').count() > 1) {
      text.append(" Rows of type N other than the objective are left out.");
    }
    if (columns.stream().anyMatch(column -> column.lower == null && column.upper < 0)) {
      text.append(
          " A variable with a negative upper bound and no stated lower bound has no lower bound.");
    }
    if (model.format.equals("MPS") && columns.stream().anyMatch(column -> column.binary)) {
      text.append(" An integer variable that BOUNDS does not name is binary.");
    }
    if (!model.onlyQuadratic.isEmpty()) {
      text.append(" Only the quadratic section declares ")
          .append(Spelling.list(model.onlyQuadratic))
          .append('.');
    }
    return text.toString();
  }

  private void objective(ArrayNode terms) {
    double[] cost = new double[columns.size()];
    Row row = model.objective;
    if (row != null) {
      row.entries.forEach((column, value) -> cost[column.index] = value);
    }
    boolean linear = model.quadratic.isEmpty();
    ObjectNode term = terms.addObject().put("type", linear ? "linear" : "quadratic");
    if (!linear) {
      sparse(
          term.putObject("P"),
          columns.size(),
          columns.size(),
          model.quadratic,
          model.maximise ? -1 : 1);
    }
    ArrayNode costs = term.putArray(linear ? "c" : "q");
    for (double value : cost) {
      costs.add(minimised(value));
    }
    if (row != null && row.rightSide() != 0) {
      term.put("constant", minimised(-row.rightSide()));
    }
  }

  static void sparse(
      ObjectNode matrix, int rows, int columns, Map<Long, Double> entries, double sign) {
    matrix.putArray("shape").add(rows).add(columns);
    ArrayNode row = matrix.putArray("row");
    ArrayNode column = matrix.putArray("column");
    ArrayNode values = matrix.putArray("value");
    entries.forEach(
        (key, value) -> {
          row.add(key >> Integer.SIZE);
          column.add(key.intValue());
          values.add(sign * value + 0.0);
        });
  }

  private double minimised(double value) {
    return model.maximise && value != 0 ? -value : value;
  }

  private void constraint(String name, Row row, ArrayNode constraints) {
    if (row.type == 'N') {
      return;
    }
    checkReachable(name, row.lower(), row.upper());
    if (Double.isInfinite(row.lower()) && Double.isInfinite(row.upper())) {
      return;
    }
    ObjectNode constraint = constraints.addObject().put("name", name);
    row.quadratic.values().removeIf(value -> value == 0);
    if (!row.quadratic.isEmpty()) {
      new QuadraticRow(name, row, columns).writeTo(constraint);
      return;
    }
    constraint.put("type", "linear");
    ArrayNode over = constraint.putArray("over");
    ArrayNode values = constraint.putArray("A").addArray();
    // A row without entries still asks that 0 lie within its bounds.
    Map<Column, Double> entries = row.entries.isEmpty() ? Map.of(columns.get(0), 0.0) : row.entries;
    entries.forEach(
        (column, value) -> {
          over.add(column.name);
          values.add(value);
        });
    if (row.lower() == row.upper()) {
      constraint.put("equals", row.lower());
      return;
    }
    if (Double.isFinite(row.lower())) {
      constraint.put("atLeast", row.lower());
    }
    if (Double.isFinite(row.upper())) {
      constraint.put("atMost", row.upper());
    }
  }

  /** Leaving such a bound out would turn an impossible demand into none. */
  private static void checkReachable(String name, double lower, double upper) {
    if (!(lower < Double.POSITIVE_INFINITY && upper > Double.NEGATIVE_INFINITY)) {
      throw Refusals.invalid(
          "%s is bound to be infinite: a limit of 1e20 or more counts as infinity. Fix the limit, or scale the model.",
          Spelling.quote(name));
    }
  }

  private static @Nullable Double finiteOrNull(double bound) {
    return Double.isFinite(bound) ? bound : null;
  }
}
