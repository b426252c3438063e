package dev.switchback.method.linear;

import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.highs.Highs;
import dev.switchback.highs.LinearProgram;
import dev.switchback.method.Program;
import dev.switchback.method.engine.Sensitivity;
import dev.switchback.method.engine.Sensitivity.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Reads HiGHS's ranging in the terms of the user's program. */
record Ranges(MatrixForm form, Highs.Ranging ranging, Highs.Basis basis, double[] rowValues) {

  /** For costs that were multiplied by the scale. */
  Sensitivity of(Program program, double scale) {
    // Writing a kink as rows may move a part of it into the costs: |r| = 2·max(r, 0) − r.
    double[] added = ownCosts(program);
    Arrays.setAll(added, j -> form.program().cost()[j] - added[j]);
    return new Sensitivity(
        IntStream.range(0, program.dimension())
            .mapToObj(
                j ->
                    new Interval(
                        ranging.costDown()[j] / scale - added[j],
                        ranging.costUp()[j] / scale - added[j]))
            .toList(),
        IntStream.range(0, program.constraints().size())
            .mapToObj(k -> rows(form.firstRow(k), program.constraints().get(k).rows()))
            .toList());
  }

  /** The slope of the objective's affine terms. */
  private static double[] ownCosts(Program program) {
    double[] costs = new double[program.dimension()];
    for (Piece piece : Piece.of(program.objective(), costs.length)) {
      if (isAffine(piece.shape())) {
        double[] slope = new double[piece.over().size()];
        piece.term().evaluate(new double[slope.length], piece.weight(), slope);
        IntStream.range(0, slope.length).forEach(j -> costs[piece.over().index(j)] += slope[j]);
      }
    }
    return costs;
  }

  /** In a linear program, a quadratic has P = 0. */
  private static boolean isAffine(Shape shape) {
    return shape instanceof Shape.Linear
        || shape instanceof Shape.Quadratic
        || (shape instanceof Shape.Losses losses
            && losses.reduction().additive()
            && losses.loss().leastSubgradient() == losses.loss().greatestSubgradient());
  }

  private List<Interval> rows(int first, int count) {
    return first < 0
        ? List.of()
        : IntStream.range(first, first + count).mapToObj(this::row).toList();
  }

  /** A basic row's nearer bound may come up to its value, and go away without end. */
  private Interval row(int i) {
    LinearProgram program = form.program();
    double least = program.atLeast()[i];
    double most = program.atMost()[i];
    double value = rowValues[i];
    if (basis.rows()[i] != Highs.Basis.BASIC && Double.isFinite(least) != Double.isFinite(most)) {
      return new Interval(ranging.rowDown()[i], ranging.rowUp()[i]);
    } else if (Double.isInfinite(least) && Double.isInfinite(most)) {
      return new Interval(least, most);
    }
    boolean upper = most - value < value - least;
    if (basis.rows()[i] != Highs.Basis.BASIC) {
      return new Interval(
          upper && least < most ? Math.max(least, ranging.rowDown()[i]) : ranging.rowDown()[i],
          !upper && least < most ? Math.min(most, ranging.rowUp()[i]) : ranging.rowUp()[i]);
    } else if (least == most) {
      return new Interval(least, most);
    }
    return upper
        ? new Interval(Math.min(value, most), Double.POSITIVE_INFINITY)
        : new Interval(Double.NEGATIVE_INFINITY, Math.max(value, least));
  }
}
