package dev.switchback.method.interior;

import dev.switchback.cone.TriangleCone;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.spectral.Lapack;
import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.Segment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Solves Px + Aᵀz + c = 0 for z where no dual matrix is positive definite, so that every linear
 * correction leaves the cone. Each matrix is held as Z = LLᵀ, and each inequality's multiplier as
 * l², and Gauss–Newton steps of least norm move these factors. At such a double root a step
 * quarters the residual. It is a heuristic: the verifier judges what it finds.
 */
final class DualRepair {
  private static final int MOST_STEPS = 30;
  private static final int MOST_PRODUCTS = 80;

  /** Random vectors that estimate the diagonal of JJᵀ, which preconditions it. */
  private static final int PROBES = 6;

  /** Conjugate gradients stop at this share of the first squared residual. */
  private static final double SOLVED = 1e-16;

  /** So many steps in a row may fail to halve the residual. */
  private static final int PATIENCE = 2;

  private final ConicProgram program;
  private final Allowance allowance;
  private final double[] z;
  private final List<Factor> factors = new ArrayList<>();

  /** The L of a matrix of order n whose rows start at a position. */
  private record Factor(int from, int n, double[] entries) {}

  /** ∂z/∂l for each linear row: 2l for an inequality, 1 for an equality, and 0 for other rows. */
  private final double[] rates;

  private DualRepair(ConicProgram program, double[] z, Allowance allowance) {
    this.program = program;
    this.allowance = allowance;
    this.z = z.clone();
    rates = new double[z.length];
  }

  /** Multipliers near z with a smaller residual, or null. Those of other cones stay as they are. */
  static double @Nullable [] of(ConicProgram program, double[] x, double[] z, Allowance allowance) {
    DualRepair repair = new DualRepair(program, z, allowance);
    return repair.factor() ? repair.iterate(x) : null;
  }

  private boolean factor() {
    for (Segment segment : program.segments()) {
      for (int at = segment.from(); at < segment.to(); at += segment.cone().size()) {
        if (segment.cone() instanceof TriangleCone cone) {
          double[] square = Symmetric.square(cone.order(), z, at);
          if (!Lapack.cholesky(cone.order(), square)) {
            return false;
          }
          factors.add(new Factor(at, cone.order(), square));
        } else {
          rates[at] = segment.equality() ? 1 : segment.inequality() ? 2 * Math.sqrt(z[at]) : 0;
        }
      }
    }
    return true;
  }

  private double @Nullable [] iterate(double[] x) {
    double[] best = null;
    double least = Double.POSITIVE_INFINITY;
    for (int step = 0, idle = 0; step < MOST_STEPS && idle <= PATIENCE; step++) {
      double[] residual = new double[x.length];
      program.multiplyQuadratic(x, residual);
      Vectors.addScaled(1, program.c(), residual);
      program.addTransposedProduct(z, residual);
      double norm = Vectors.norm(residual);
      idle = norm < least / 2 ? 0 : idle + 1;
      if (norm < least) {
        least = norm;
        best = step == 0 ? null : z.clone();
      }
      Vectors.scale(-1, residual);
      move(solve(residual));
    }
    return best;
  }

  /** The y of JJᵀy = r, where J maps a change of the factors to that of Aᵀz. */
  private double[] solve(double[] residual) {
    double[] weights = preconditioner();
    double[] y = new double[residual.length];
    double[] direction = new double[y.length];
    double[] scaled = new double[y.length];
    double first = 0;
    double before = Double.POSITIVE_INFINITY;
    for (int k = 0; k < MOST_PRODUCTS; k++) {
      allowance.checkInterrupt();
      Arrays.setAll(scaled, j -> weights[j] * residual[j]);
      double size = Vectors.dot(scaled, residual);
      first = k == 0 ? size : first;
      if (!(size > SOLVED * first)) {
        break;
      }
      Vectors.scale(size / before, direction);
      Vectors.addScaled(1, scaled, direction);
      double[] image = multiply(multiplyTransposed(direction));
      double length = size / Vectors.dot(direction, image);
      Vectors.addScaled(length, direction, y);
      Vectors.addScaled(-length, image, residual);
      before = size;
    }
    return y;
  }

  private double[] preconditioner() {
    SplittableRandom random = new SplittableRandom(0);
    double[] squares = new double[program.columns()];
    for (int k = 0; k < PROBES; k++) {
      double[][] probe = new double[factors.size() + 1][];
      Arrays.setAll(
          probe,
          f ->
              random
                  .doubles(f < factors.size() ? factors.get(f).entries.length : z.length, -1, 1)
                  .toArray());
      double[] image = multiply(probe);
      Arrays.setAll(squares, j -> squares[j] + image[j] * image[j]);
    }
    return Arrays.stream(squares).map(square -> square > 0 ? 1 / square : 0).toArray();
  }

  /** Ju, where u has a change for each factor, and last for the linear rows. */
  private double[] multiply(double[][] change) {
    double[] dz = new double[z.length];
    Arrays.setAll(dz, i -> rates[i] * change[factors.size()][i]);
    for (int f = 0; f < factors.size(); f++) {
      Factor factor = factors.get(f);
      double[] square = new double[factor.entries.length];
      Lapack.symmetricProduct(factor.n, factor.n, factor.entries, change[f], square);
      Symmetric.pack(factor.n, square, dz, factor.from);
    }
    double[] image = new double[program.columns()];
    program.addTransposedProduct(dz, image);
    return image;
  }

  private double[][] multiplyTransposed(double[] y) {
    double[] rows = new double[z.length];
    program.addProduct(y, rows);
    double[][] change = new double[factors.size() + 1][];
    for (int f = 0; f < factors.size(); f++) {
      Factor factor = factors.get(f);
      int n = factor.n;
      change[f] = new double[n * n];
      Lapack.multiply(
          false, n, n, n, Symmetric.square(n, rows, factor.from), factor.entries, change[f]);
      Vectors.scale(2, change[f]);
    }
    Arrays.setAll(rows, i -> rates[i] * rows[i]);
    change[factors.size()] = rows;
    return change;
  }

  private void move(double[] y) {
    double[][] change = multiplyTransposed(y);
    for (int f = 0; f < factors.size(); f++) {
      Factor factor = factors.get(f);
      Vectors.addScaled(1, change[f], factor.entries);
      Lapack.gram(false, factor.n, factor.n, factor.entries, change[f]);
      Symmetric.pack(factor.n, change[f], z, factor.from);
    }
    double[] linear = change[factors.size()];
    for (Segment segment : program.segments()) {
      for (int i = segment.from(); i < segment.to(); i++) {
        if (segment.equality()) {
          z[i] += linear[i];
        } else if (segment.inequality()) {
          rates[i] += 2 * linear[i];
          z[i] = rates[i] * rates[i] / 4;
        }
      }
    }
  }
}
