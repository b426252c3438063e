package dev.switchback.format.export;

import static dev.switchback.format.export.Export.number;

import dev.switchback.highs.LinearProgram;
import dev.switchback.linalg.SparseMatrix;
import java.util.stream.IntStream;

/** The free form of MPS, with QUADOBJ and QCMATRIX. */
final class MpsWriter {
  private final Export.Source source;
  private final NamedRows named;
  private final LinearProgram program;
  private final StringBuilder text = new StringBuilder();

  MpsWriter(Export.Source source, NamedRows named) {
    this.source = source;
    this.named = named;
    program = named.program;
  }

  String write() {
    text.append("NAME switchback\n").append(source.maximise() ? "OBJSENSE\n    MAX\n" : "");
    text.append("ROWS\n");
    line("N", named.objective);
    bounded().forEach(i -> line(type(i), named.rows.get(i)));
    named.cones.forEach(cone -> line("L", cone.name()));
    columns();
    sides();
    text.append("BOUNDS\n");
    IntStream.range(0, program.columns()).forEach(this::bounds);
    quadratics();
    return text.append("ENDATA\n").toString();
  }

  private boolean isBounded(int i) {
    return Double.isFinite(program.atLeast()[i]) || Double.isFinite(program.atMost()[i]);
  }

  private IntStream bounded() {
    return IntStream.range(0, program.rows()).filter(this::isBounded);
  }

  /** A range loses the digits of its smaller end unless that is the right side. */
  private String type(int i) {
    double least = program.atLeast()[i];
    double most = program.atMost()[i];
    return least == most ? "E" : Math.abs(least) <= Math.abs(most) ? "G" : "L";
  }

  private void columns() {
    text.append("COLUMNS\n");
    SparseMatrix byColumn = program.matrix().transposed();
    for (int j = 0; j < program.columns(); j++) {
      String name = named.columns.get(j);
      if (named.isInteger(j) && !named.isInteger(j - 1)) {
        line("MARKER", "'MARKER'", "'INTORG'");
      }
      line(name, named.objective, number(source.sign() * program.cost()[j]));
      byColumn.forEachEntry(
          j,
          (i, value) -> {
            if (isBounded(i)) {
              line(name, named.rows.get(i), number(value));
            }
          });
      if (named.isInteger(j) && !named.isInteger(j + 1)) {
        line("MARKER", "'MARKER'", "'INTEND'");
      }
    }
  }

  private void sides() {
    text.append("RHS\n");
    if (program.offset() != 0) {
      line("RHS", named.objective, number(-source.sign() * program.offset()));
    }
    for (int i : bounded().toArray()) {
      double side = type(i).equals("L") ? program.atMost()[i] : program.atLeast()[i];
      if (side != 0) {
        line("RHS", named.rows.get(i), number(side));
      }
    }
    text.append("RANGES\n");
    for (int i = 0; i < program.rows(); i++) {
      double width = program.atMost()[i] - program.atLeast()[i];
      if (width > 0 && Double.isFinite(width)) {
        line("RANGES", named.rows.get(i), number(width));
      }
    }
  }

  /** Readers differ on an integer without bounds, and on a negative upper one alone. */
  private void bounds(int j) {
    String name = named.columns.get(j);
    double lower = program.lower()[j];
    double upper = program.upper()[j];
    if (lower == upper) {
      line("FX", "BOUND", name, number(lower));
    } else if (Double.isInfinite(lower) && Double.isInfinite(upper)) {
      line("FR", "BOUND", name);
    } else {
      if (Double.isInfinite(lower)) {
        line("MI", "BOUND", name);
      } else if (lower != 0) {
        line("LO", "BOUND", name, number(lower));
      }
      if (Double.isFinite(upper)) {
        line("UP", "BOUND", name, number(upper));
      } else if (named.isInteger(j)) {
        line("PL", "BOUND", name);
      }
    }
  }

  private void quadratics() {
    SparseMatrix p = source.quadratic();
    text.append(p.entries() > 0 ? "QUADOBJ\n" : "");
    for (int i = 0; i < p.rows(); i++) {
      for (int at = p.start(i); at < p.start(i + 1); at++) {
        if (p.column(at) >= i) {
          product(i, p.column(at), source.sign() * p.value(at));
        }
      }
    }
    for (NamedRows.ConeRow cone : named.cones) {
      text.append("QCMATRIX ").append(cone.name()).append('\n');
      int tail = cone.first() + cone.heads();
      for (int j = cone.first(); j < cone.end(); j++) {
        product(j, j < tail ? cone.first() + tail - 1 - j : j, j < tail ? -1 : 1);
      }
    }
  }

  private void product(int i, int j, double value) {
    line(named.columns.get(i), named.columns.get(j), number(value));
  }

  private void line(String... fields) {
    text.append(' ').append(String.join("  ", fields)).append('\n');
  }
}
