package dev.switchback.format.export;

import dev.switchback.cone.RotatedCone;
import dev.switchback.cone.SecondOrderCone;
import dev.switchback.format.common.Refusals;
import dev.switchback.highs.LinearProgram;
import dev.switchback.method.Constraint;
import dev.switchback.method.conic.Segment;
import dev.switchback.method.linear.MatrixForm;
import dev.switchback.method.linear.RowList;
import dev.switchback.model.report.Presentation;
import dev.switchback.solve.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A problem as MPS and LP hold it. Each entry of a second-order cone gets a column, so that the
 * cone is a quadratic row in the form that solvers recognise.
 */
final class NamedRows {
  /**
   * The squares of the columns from {@code first + heads} up to {@code end} add up to at most the
   * square of the one head, or twice the product of the two.
   */
  record ConeRow(String name, int first, int heads, int end) {}

  final LinearProgram program;
  final String objective;
  final List<String> columns = new ArrayList<>();
  final List<String> rows = new ArrayList<>();
  final List<ConeRow> cones = new ArrayList<>();
  final Names rowNames;

  NamedRows(
      Export.Source source, Problem problem, @Nullable Presentation presentation, Export format) {
    MatrixForm form = source.form();
    rowNames = new Names(format);
    List<Constraint> constraints = problem.program().constraints();
    for (int k = 0; k < constraints.size(); k++) {
      for (int i = 0; form.firstRow(k) >= 0 && i < constraints.get(k).rows(); i++) {
        rows.add(rowNames.add(name(constraints.get(k), k, i, presentation)));
      }
    }
    objective = rowNames.add("objective");
    program = withCones(form, format);
    while (rows.size() < program.rows()) {
      rows.add(rowNames.add("_r" + rows.size()));
    }
    Names columnNames = new Names(format);
    List<String> given = problem.variables();
    for (int j = 0; j < program.columns(); j++) {
      boolean own = j < problem.program().dimension();
      columns.add(columnNames.add(!own ? "_t" + j : given == null ? "x" + j : given.get(j)));
    }
  }

  private static String name(
      Constraint constraint, int k, int i, @Nullable Presentation presentation) {
    List<Presentation.Entry> entries =
        presentation == null ? List.of() : presentation.entries(k, i);
    String label =
        entries.isEmpty() || !entries.get(0).constraint().equals(constraint.name())
            ? null
            : entries.get(0).label();
    return label == null && constraint.rows() == 1
        ? constraint.name()
        : constraint.name() + "[" + (label == null ? Integer.toString(i) : label) + "]";
  }

  private LinearProgram withCones(MatrixForm form, Export format) {
    LinearProgram own = form.program();
    RowList all = new RowList();
    all.copyAll(own);
    int n = own.columns();
    for (Segment segment : form.cones()) {
      if (!(segment.cone() instanceof SecondOrderCone || segment.cone() instanceof RotatedCone)) {
        throw Refusals.invalid(
            "%s holds no exponential, power or semidefinite cone, which this problem needs. Ask for format=cbf.",
            format);
      }
      int size = segment.cone().size();
      for (int i = segment.from(); i < segment.to(); i++) {
        if ((i - segment.from()) % size == 0) {
          int heads = segment.cone() instanceof RotatedCone ? 2 : 1;
          cones.add(new ConeRow(rowNames.add("_cone" + cones.size()), n, heads, n + size));
        }
        int row = all.add(form.coneOffsets()[i], form.coneOffsets()[i]);
        all.set(row, n++, 1);
        form.coneRows().forEachEntry(i, (j, value) -> all.set(row, j, -value));
      }
    }
    double[] lower = Arrays.copyOf(own.lower(), n);
    double[] upper = Arrays.copyOf(own.upper(), n);
    Arrays.fill(upper, own.columns(), n, Double.POSITIVE_INFINITY);
    cones.forEach(c -> Arrays.fill(lower, c.first + c.heads, c.end, Double.NEGATIVE_INFINITY));
    return all.in(
        own.withCost(Arrays.copyOf(own.cost(), n), own.offset()).withBounds(lower, upper));
  }

  boolean isInteger(int column) {
    return Arrays.binarySearch(program.integers(), column) >= 0;
  }
}
