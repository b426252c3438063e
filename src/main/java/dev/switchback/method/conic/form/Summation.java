package dev.switchback.method.conic.form;

import dev.switchback.function.Selection;
import dev.switchback.function.structure.Cone;
import dev.switchback.method.conic.ConicPoint;
import dev.switchback.method.conic.Triplets;

/** Where the values of pieces are added up: in the objective, or against the slack of one row. */
final class Summation {
  private static final int OBJECTIVE = -1;

  private final ConicBuilder builder;
  private final int row;

  /** For a row, the squares that wait for their cone: a column and a factor each. */
  private final Triplets squares = new Triplets();

  private Summation(ConicBuilder builder, int row) {
    this.builder = builder;
    this.row = row;
  }

  static Summation objective(ConicBuilder builder) {
    return new Summation(builder, OBJECTIVE);
  }

  /** The sum is subtracted from a row that must stay at least 0. */
  static Summation against(ConicBuilder builder, int row) {
    return new Summation(builder, row);
  }

  boolean isObjective() {
    return row == OBJECTIVE;
  }

  /** The sum's weight in the Lagrangian. */
  double multiplier(ConicPoint point) {
    return isObjective() ? point.objectiveWeight() : point.z()[row];
  }

  void add(int column, double coefficient) {
    if (isObjective()) {
      builder.addCost(column, coefficient);
    } else {
      builder.add(row, column, -coefficient);
    }
  }

  /** Adds factor·⟨coefficients, x[over]⟩. */
  void add(double factor, double[] coefficients, Selection over) {
    for (int j = 0; j < coefficients.length; j++) {
      add(over.index(j), factor * coefficients[j]);
    }
  }

  void addConstant(double constant) {
    if (isObjective()) {
      builder.addOffset(constant);
    } else {
      builder.addConstant(row, -constant);
    }
  }

  /** Adds factor·x_column². */
  void addSquare(int column, double factor) {
    if (isObjective()) {
      builder.addSquare(column, factor);
    } else {
      squares.add(0, column, factor);
    }
  }

  /** Puts all of a row's squares under one cone: 2·t·½ ≥ Σ factor·x². */
  void finish() {
    if (squares.size() > 0) {
      int bound = builder.addVariables(1);
      int first = builder.addCones(1, Cone.rotated(2 + squares.size()));
      builder.add(first, bound, 1);
      builder.addConstant(first + 1, 0.5);
      for (int k = 0; k < squares.size(); k++) {
        builder.add(first + 2 + k, squares.columns()[k], Math.sqrt(squares.values()[k]));
      }
      add(bound, 1);
    }
  }
}
