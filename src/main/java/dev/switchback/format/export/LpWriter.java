package dev.switchback.format.export;

import static dev.switchback.format.export.Export.number;

import dev.switchback.highs.LinearProgram;
import dev.switchback.linalg.SparseMatrix;

/** CPLEX's LP format. */
final class LpWriter {
  private static final int LINE_LENGTH = 100;

  private final Export.Source source;
  private final NamedRows named;
  private final LinearProgram program;
  private final StringBuilder text = new StringBuilder();
  private int lineStart;

  LpWriter(Export.Source source, NamedRows named) {
    this.source = source;
    this.named = named;
    program = named.program;
  }

  String write() {
    text.append(source.maximise() ? "Maximize" : "Minimize");
    objective();
    text.append("\nSubject To");
    for (int i = 0; i < program.rows(); i++) {
      row(i);
    }
    named.cones.forEach(this::cone);
    text.append("\nBounds");
    for (int j = 0; j < program.columns(); j++) {
      bounds(named.columns.get(j), program.lower()[j], program.upper()[j]);
    }
    text.append(program.integers().length > 0 ? "\nGenerals" : "");
    for (int j : program.integers()) {
      begin(named.columns.get(j));
    }
    return text.append("\nEnd\n").toString();
  }

  /** Every column is listed, so that a reader keeps their order. */
  private void objective() {
    begin(named.objective + ":");
    for (int j = 0; j < program.columns(); j++) {
      term(source.sign() * program.cost()[j], named.columns.get(j));
    }
    SparseMatrix p = source.quadratic();
    if (p.entries() > 0) {
      text.append(" + [");
      for (int i = 0; i < p.rows(); i++) {
        for (int at = p.start(i); at < p.start(i + 1); at++) {
          int j = p.column(at);
          if (j >= i) {
            product(i, j, source.sign() * (j == i ? 1 : 2) * p.value(at));
          }
        }
      }
      text.append(" ] / 2");
    }
    if (program.offset() != 0) {
      term(source.sign() * program.offset(), "");
    }
  }

  /** Not every reader takes two bounds, so those make two rows. */
  private void row(int i) {
    double least = program.atLeast()[i];
    double most = program.atMost()[i];
    String name = named.rows.get(i);
    if (Double.isFinite(least)) {
      row(i, name, (least == most ? " = " : " >= ") + number(least));
    }
    if (Double.isFinite(most) && least != most) {
      row(
          i,
          Double.isFinite(least) ? named.rowNames.add(name + "_upper") : name,
          " <= " + number(most));
    }
  }

  private void row(int i, String name, String side) {
    begin(name + ":");
    int empty = text.length();
    program.matrix().forEachEntry(i, (j, value) -> term(value, named.columns.get(j)));
    if (text.length() == empty) {
      term(0, named.columns.get(0));
    }
    text.append(side);
  }

  private void cone(NamedRows.ConeRow cone) {
    begin(cone.name() + ": [");
    product(cone.first(), cone.first() + cone.heads() - 1, -cone.heads());
    for (int j = cone.first() + cone.heads(); j < cone.end(); j++) {
      product(j, j, 1);
    }
    text.append(" ] <= 0");
  }

  private void bounds(String name, double lower, double upper) {
    if (lower == upper) {
      begin(name + " = " + number(lower));
    } else if (Double.isFinite(upper)) {
      begin(
          (Double.isFinite(lower) ? number(lower) : "-inf")
              + " <= "
              + name
              + " <= "
              + number(upper));
    } else if (lower != 0) {
      begin(name + (Double.isFinite(lower) ? " >= " + number(lower) : " free"));
    }
  }

  private void product(int i, int j, double value) {
    term(value, named.columns.get(i) + (i == j ? " ^ 2" : " * " + named.columns.get(j)));
  }

  private void term(double value, String name) {
    if (text.length() - lineStart > LINE_LENGTH) {
      begin(" ");
    }
    text.append(value < 0 ? " - " : " + ").append(number(Math.abs(value)));
    text.append(name.isEmpty() ? "" : " ").append(name);
  }

  private void begin(String start) {
    lineStart = text.length();
    text.append("\n ").append(start);
  }
}
