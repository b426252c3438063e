package dev.switchback.format.export;

import static dev.switchback.format.export.Export.number;

import dev.switchback.cone.PowerCone;
import dev.switchback.cone.RotatedCone;
import dev.switchback.cone.SecondOrderCone;
import dev.switchback.cone.TriangleCone;
import dev.switchback.function.structure.Cone;
import dev.switchback.highs.LinearProgram;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.sparse.SquareRoot;
import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.Segment;
import dev.switchback.method.linear.MatrixForm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The Conic Benchmark Format, version 3. It has no names, bounds or quadratic objective. */
final class CbfWriter {
  private final Export.Source source;
  private final MatrixForm form;
  private final LinearProgram program;
  private final Allowance allowance;
  private final Section cones = new Section();
  private final Section entries = new Section();
  private final Section constants = new Section();
  private final Section orders = new Section();
  private final Section matrixEntries = new Section();
  private final Section matrixConstants = new Section();
  private final List<Double> alphas = new ArrayList<>();
  private int rows;

  /** Lines that follow their count. */
  private static final class Section {
    final StringBuilder lines = new StringBuilder();
    int count;

    void add(String line) {
      lines.append(line).append('\n');
      count++;
    }

    void add(String place, double value) {
      if (value != 0) {
        add(place + " " + number(value));
      }
    }

    String titled(String keyword) {
      return count == 0 ? "" : "\n" + keyword + "\n" + count + "\n" + lines;
    }
  }

  CbfWriter(Export.Source source, Allowance allowance) {
    this.source = source;
    this.allowance = allowance;
    form = source.form();
    program = form.program();
  }

  String write() {
    int n = program.columns();
    addLinear(program.matrix(), program.atLeast(), program.atMost());
    addLinear(SparseMatrix.identity(n), program.lower(), program.upper());
    form.cones().forEach(this::addCones);
    Section costs = new Section();
    for (int j = 0; j < n; j++) {
      costs.add(Integer.toString(j), source.sign() * program.cost()[j]);
    }
    if (source.quadratic().entries() > 0) {
      addEpigraph(n);
      costs.add(Integer.toString(n++), source.sign());
    }
    Section integers = new Section();
    Arrays.stream(program.integers()).forEach(j -> integers.add(Integer.toString(j)));
    StringBuilder text = new StringBuilder("VER\n3\n");
    text.append(
        alphas.isEmpty() ? "" : "\nPOWCONES\n" + alphas.size() + " " + 2 * alphas.size() + "\n");
    alphas.forEach(alpha -> text.append("2\n" + number(alpha) + "\n" + number(1 - alpha) + "\n"));
    return text.append("\nOBJSENSE\n" + (source.maximise() ? "MAX" : "MIN") + "\n")
        .append("\nVAR\n" + n + " 1\nF " + n + "\n")
        .append(integers.titled("INT"))
        .append(orders.titled("PSDCON"))
        .append(rows == 0 ? "" : "\nCON\n" + rows + " " + cones.count + "\n" + cones.lines)
        .append(costs.titled("OBJACOORD"))
        .append("\nOBJBCOORD\n" + number(source.sign() * program.offset()) + "\n")
        .append(entries.titled("ACOORD"))
        .append(constants.titled("BCOORD"))
        .append(matrixEntries.titled("HCOORD"))
        .append(matrixConstants.titled("DCOORD"))
        .toString();
  }

  private void addLinear(Matrix matrix, double[] least, double[] most) {
    for (String cone : List.of("L=", "L+", "L-")) {
      int first = rows;
      double[] bounds = cone.equals("L-") ? most : least;
      for (int i = 0; i < bounds.length; i++) {
        if (Double.isFinite(bounds[i]) && (least[i] == most[i]) == cone.equals("L=")) {
          addRow(matrix, i, -bounds[i]);
        }
      }
      cones.add(cone, rows - first);
    }
  }

  private void addRow(Matrix matrix, int i, double constant) {
    matrix.forEachEntry(i, (j, value) -> entries.add(rows + " " + j, value));
    constants.add(Integer.toString(rows++), constant);
  }

  private void addCones(Segment segment) {
    Cone cone = segment.cone();
    for (int first = segment.from(); first < segment.to(); first += cone.size()) {
      if (cone instanceof TriangleCone triangle) {
        addMatrix(triangle.order(), first);
      } else {
        cones.add(keyword(cone), cone.size());
        for (int i = first; i < first + cone.size(); i++) {
          addRow(form.coneRows(), i, form.coneOffsets()[i]);
        }
      }
    }
  }

  private String keyword(Cone cone) {
    if (cone instanceof PowerCone power) {
      if (!alphas.contains(power.alpha())) {
        alphas.add(power.alpha());
      }
      return "@" + alphas.indexOf(power.alpha()) + ":POW";
    } else if (cone.equals(Cone.EXPONENTIAL)) {
      return "EXP";
    } else if (cone instanceof SecondOrderCone || cone instanceof RotatedCone) {
      return cone instanceof RotatedCone ? "QR" : "Q";
    }
    throw new IllegalArgumentException("CBF has no keyword for " + cone);
  }

  /** A triangle holds the entries off the diagonal times √2. */
  private void addMatrix(int order, int first) {
    int block = orders.count;
    orders.add(Integer.toString(order));
    for (int i = 0; i < order; i++) {
      for (int j = 0; j <= i; j++) {
        int row = first + Symmetric.place(order, i, j);
        double factor = i == j ? 1 : Symmetric.ROOT_2;
        String place = " " + i + " " + j;
        form.coneRows()
            .forEachEntry(
                row, (k, value) -> matrixEntries.add(block + " " + k + place, value / factor));
        matrixConstants.add(block + place, form.coneOffsets()[row] / factor);
      }
    }
  }

  /** 2·t·1 ≥ ‖Fx‖², for P = FᵀF. */
  private void addEpigraph(int t) {
    try (SquareRoot root = SquareRoot.of(source.quadratic(), allowance)) {
      cones.add("QR", 2 + root.factor().rows());
      entries.add(rows++ + " " + t, 1);
      constants.add(Integer.toString(rows++), 1);
      for (int i = 0; i < root.factor().rows(); i++) {
        addRow(root.factor(), i, 0);
      }
    }
  }
}
