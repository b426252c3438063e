package dev.switchback.method.polish;

import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Matrix;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.data.DataBlocks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Makes a ray of a direction that is nearly one, such as a point that has run away. Its small
 * entries become 0, and the others move the least that makes its nearly level rows exactly level.
 */
public final class RayPolish {
  /**
   * The guesses at what is level, as shares of the magnitudes. Under r·log r, a row still looks
   * level to the steps while it rises by a tenth.
   */
  private static final double[] NEARNESS = {1e-9, 1e-6, 1e-3, 0.1, 0.5};

  /** No entry above this share of the direction's length is taken for small. */
  private static final double SMALL = 1e-3;

  /** The projection stops at 1e-10 of its first residual, so a second one follows. */
  private static final int ROUNDS = 2;

  private final List<DataBlocks.Block> blocks = new ArrayList<>();

  private RayPolish(Program program) {
    add(program.objective(), program.dimension());
    for (Constraint constraint : program.constraints()) {
      if (constraint instanceof ConvexConstraint convex) {
        add(convex.term(), program.dimension());
      } else if (constraint instanceof LinearConstraint rows) {
        blocks.add(new DataBlocks.Block(rows.matrix(), rows.over()));
      } else if (constraint instanceof ConeConstraint cones) {
        blocks.add(new DataBlocks.Block(cones.matrix(), cones.over()));
      }
    }
  }

  private void add(Term function, int dimension) {
    for (Piece piece : Piece.of(function, dimension)) {
      blocks.addAll(DataBlocks.of(piece));
      if (piece.shape() instanceof Shape.Quadratic quadratic) {
        blocks.add(new DataBlocks.Block(quadratic.matrix(), piece.over()));
      }
    }
  }

  /** Offers the direction, and if asked its polished forms. Says whether one of them is a ray. */
  public static boolean offer(
      Verifier verifier, double[] direction, boolean polish, BooleanSupplier interrupted) {
    boolean accepted = verifier.offerRay(direction);
    if (polish && !verifier.hasExactRay()) {
      offer(verifier, direction, interrupted);
      return accepted || verifier.hasExactRay();
    }
    return accepted;
  }

  /** Offers the verifier each guess, until it has a ray that holds to rounding. */
  public static void offer(Verifier verifier, double[] direction, BooleanSupplier interrupted) {
    RayPolish polish = new RayPolish(verifier.program());
    double[] scales = verifier.data().scales();
    double length = verifier.data().length(direction);
    for (double nearness : NEARNESS) {
      double least = Math.min(SMALL, nearness) * length;
      double[] ray = new double[direction.length];
      Arrays.setAll(ray, j -> Math.abs(direction[j]) * scales[j] > least ? direction[j] : 0);
      for (int round = 0; round < ROUNDS; round++) {
        if (verifier.hasExactRay() || interrupted.getAsBoolean()) {
          return;
        }
        polish.level(ray, nearness);
        verifier.offerRay(ray);
      }
    }
  }

  /** Each entry moves in proportion to itself, so that it keeps its sign. */
  private void level(double[] ray, double nearness) {
    ActiveRows level = new ActiveRows(Arrays.stream(ray).map(Math::abs).toArray());
    for (DataBlocks.Block block : blocks) {
      Matrix matrix = block.matrix();
      Selection over = block.over();
      int[] variables = new int[over.size()];
      double[] coefficients = new double[over.size()];
      for (int i = 0; i < matrix.rows(); i++) {
        int[] count = {0};
        double[] sums = new double[2];
        matrix.forEachEntry(
            i,
            (k, value) -> {
              variables[count[0]] = over.index(k);
              coefficients[count[0]++] = value;
              sums[0] += value * ray[over.index(k)];
              sums[1] += Math.abs(value * ray[over.index(k)]);
            });
        if (Math.abs(sums[0]) <= nearness * sums[1]) {
          level.add(variables, coefficients, count[0], -sums[0]);
        }
      }
    }
    level.move(ray);
  }
}
