package dev.switchback.method.polish;

import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Cholesky;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.data.DataProfile;
import dev.switchback.verify.duality.Recession;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Finds the variables that run away when a minimum is not attained, as under separation in a
 * logistic fit. Some rows then lie far out on the flat tail of their loss, and a direction pushes
 * them further while it leaves all the other rows as they are.
 */
public final class RunawayVariables {
  /** A change below this share of the magnitudes summed into it is none. */
  private static final double UNCHANGED = 1e-6;

  /** Beyond so many variables the projection costs too much, and only x itself is tried. */
  private static final int MOST_VARIABLES = 2000;

  /** The ridge that makes the projection's Gram matrix definite, beside a diagonal of 1. */
  private static final double RIDGE = 1e-10;

  /** A variable whose move is below this share of the point's length stays. */
  private static final double NEGLIGIBLE = 1e-4;

  private final Program program;
  private final double[] x;
  private final BooleanSupplier interrupted;
  private final List<HeldRows> tails = new ArrayList<>();
  private final BitSet moving = new BitSet();

  private RunawayVariables(Program program, double[] x, BooleanSupplier interrupted) {
    this.program = program;
    this.x = x;
    this.interrupted = interrupted;
  }

  /** Such a direction, or an empty array. */
  public static double[] direction(Verifier verifier, double[] x, BooleanSupplier interrupted) {
    return new RunawayVariables(verifier.program(), x, interrupted).direction(verifier.data());
  }

  /** The variables that it moves, fastest first. */
  public static int[] moved(double[] direction, double[] scales) {
    return IntStream.range(0, direction.length)
        .filter(j -> direction[j] != 0)
        .boxed()
        .sorted(Comparator.comparingDouble(j -> -Math.abs(direction[j]) * scales[j]))
        .mapToInt(j -> j)
        .toArray();
  }

  private double[] direction(DataProfile data) {
    if (!(program.domain() instanceof Box box) || !findTails(box)) {
      return new double[0];
    }
    // Most fits are settled by a sample: its rows already hold every direction.
    int[] variables = moving.stream().toArray();
    double[] direction = projected(variables, 3 * variables.length + 50, data);
    if (Vectors.maxAbs(direction) > 0 && !recedes(direction, box)) {
      direction = projected(variables, Integer.MAX_VALUE, data);
    }
    return Vectors.maxAbs(direction) > 0 && recedes(direction, box) ? direction : new double[0];
  }

  /** Returns whether any row is on a tail while a variable is free to move. */
  private boolean findTails(Box box) {
    List<Piece> pieces = Piece.of(program.objective(), x.length);
    for (int j = 0; j < x.length; j++) {
      moving.set(j, Double.isInfinite(x[j] > 0 ? box.upper()[j] : box.lower()[j]));
    }
    for (Piece piece : pieces) {
      if (piece.shape() instanceof Shape.Losses losses
          && losses.loss().leastSubgradient() < 0
          && losses.loss().greatestSubgradient() > 0
          && losses.rows().matrix().isIdentity()) {
        IntStream.range(0, piece.over().size())
            .filter(k -> losses.weights()[k] > 0)
            .forEach(k -> moving.clear(piece.over().index(k)));
      }
    }
    for (Piece piece : pieces) {
      HeldRows held = moving.isEmpty() ? null : HeldRows.of(piece, x);
      if (held != null) {
        tails.add(held);
      }
    }
    return !tails.stream().allMatch(HeldRows::all);
  }

  /** The part of x that so many of each term's held rows do not see. */
  private double[] projected(int[] variables, int mostRows, DataProfile data) {
    int n = variables.length;
    double[] part = Vectors.pick(x, variables);
    if (n <= MOST_VARIABLES) {
      double[] gram = gram(variables, mostRows);
      double[] ridges = new double[n];
      for (int k = 0; k < n; k++) {
        ridges[k] = gram[k * n + k] > 0 ? RIDGE * gram[k * n + k] : 1;
        gram[k * n + k] += ridges[k];
      }
      Optional<Cholesky> factor = Cholesky.of(gram, n);
      // (G + R)⁻¹R keeps G's null space and shrinks the rest.
      for (int round = 0; round < 3 && factor.isPresent(); round++) {
        Arrays.setAll(part, k -> part[k] * ridges[k]);
        factor.get().solve(part);
        factor.get().solveTransposed(part);
      }
    }
    double[] direction = new double[x.length];
    double least = NEGLIGIBLE * data.length(x);
    for (int k = 0; k < n; k++) {
      direction[variables[k]] =
          Math.abs(part[k]) * data.scales()[variables[k]] > least ? part[k] : 0;
    }
    return direction;
  }

  /** The lower triangle, by rows, of the held rows' Gram matrix on the variables. */
  private double[] gram(int[] variables, int mostRows) {
    int n = variables.length;
    double[] gram = new double[n * n];
    int[] places = new int[x.length];
    Arrays.setAll(places, j -> Arrays.binarySearch(variables, j));
    double[] row = new double[n];
    for (HeldRows held : tails) {
      for (int i = 0;
          i < held.count() && !interrupted.getAsBoolean();
          i += 1 + held.count() / mostRows) {
        Arrays.fill(row, 0);
        held.entries()
            .accept(
                i,
                (j, value) -> {
                  if (places[j] >= 0) {
                    row[places[j]] += value;
                  }
                });
        for (int a = 0; a < n; a++) {
          for (int b = 0; b <= a && row[a] != 0; b++) {
            gram[a * n + b] += row[a] * row[b];
          }
        }
      }
    }
    return gram;
  }

  /** Whether nothing stops a move this way, and some row's loss keeps falling along it. */
  private boolean recedes(double[] direction, Box box) {
    double[] back = direction.clone();
    Vectors.scale(-1, back);
    Recession forwards = Recession.of(program.objective(), direction, UNCHANGED);
    return IntStream.range(0, x.length)
            .allMatch(
                j ->
                    direction[j] == 0
                        || Double.isInfinite(direction[j] > 0 ? box.upper()[j] : box.lower()[j]))
        && forwards.rate() <= UNCHANGED * forwards.magnitude()
        && Recession.of(program.objective(), back, UNCHANGED).rate()
            > UNCHANGED * forwards.magnitude()
        && program.constraints().stream()
            .allMatch(each -> Recession.allows(each, direction, UNCHANGED));
  }
}
