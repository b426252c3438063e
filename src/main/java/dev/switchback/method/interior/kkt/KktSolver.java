package dev.switchback.method.interior.kkt;

import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.interior.cones.ConeBlock;
import dev.switchback.method.interior.cones.ProductCone;
import dev.switchback.method.interior.cones.SemidefiniteBlock;
import dev.switchback.method.interior.schur.SchurSystem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Solves [P Aᵀ; A −H]·v = r. The factor is of a regularised, quasi-definite matrix, and refinement
 * corrects its answer against the true one.
 */
public final class KktSolver implements AutoCloseable {
  private static final int MOST_REFINEMENTS = 6;

  /** A refinement that leaves more than this share of the residual is the last. */
  private static final double SLOW = 0.7;

  /**
   * A Schur complement squares the condition, so its factor may be wrong in many directions, and
   * each takes a refinement. Up to so many rows, there may be this many, with slow ones among them.
   */
  private static final int PATIENT_ROWS = 20_000;

  private static final int PATIENT_REFINEMENTS = 40;
  private static final int SLOW_IN_A_ROW = 12;

  private final ConicProgram program;

  /** Those that stay in the factor. */
  private final ConeBlock cones;

  private final Allowance allowance;
  private final SchurSystem schur;
  private final KktMatrix matrix;
  private final KktFactor factor;
  private final double[] diagonal;
  private final KktVector residual;
  private Sides regularisation = new Sides(0, 0);
  private final List<KktVector> directions = new ArrayList<>();
  private final List<KktVector> images = new ArrayList<>();

  /**
   * The norms of a solve's residual, in units of its tolerance.
   *
   * @param bias the part that the regularisation caused, before refinement
   * @param rounding the rest of it, before refinement
   * @param left the whole, after refinement
   */
  public record Errors(Sides bias, double rounding, double left) {}

  public KktSolver(ConicProgram program, ConeBlock all, Allowance allowance) {
    this.program = program;
    schur = new SchurSystem(program, all.matrices(), allowance);
    cones = all instanceof ProductCone product ? product.without(schur.eliminated()) : all;
    this.allowance = allowance;
    matrix = new KktMatrix(schur.remainder(), cones, allowance);
    try {
      schur.declare(matrix.entries);
      factor = new KktFactor(matrix, allowance);
    } catch (RuntimeException e) {
      matrix.close();
      throw e;
    }
    diagonal = new double[matrix.signs.length];
    residual = KktVector.zeros(program);
  }

  /** The operations of one factorisation that run on BLAS. */
  public double denseFlops() {
    return factor.denseFlops() + schur.flops();
  }

  /** About the work of one solve, in sparse entries read. */
  public double solveEntries() {
    return factor.solveEntries()
        + 4.0 * diagonal.length
        + schur.solveSeconds() / Machine.SPARSE_ENTRY;
  }

  /** Factors the matrix for the cones' present scaling, with ±regularisation on its diagonal. */
  public void factor(Sides regularisation) {
    this.regularisation = regularisation;
    int n = program.columns();
    cones.write(diagonal, n, matrix.entries.values());
    for (int j = 0; j < n; j++) {
      diagonal[j] = program.diagonal()[j] + regularisation.columns();
    }
    for (int i = n; i < n + program.rows(); i++) {
      diagonal[i] -= regularisation.rows();
    }
    schur.write(diagonal, matrix.entries.values());
    factor.factor(diagonal, Math.min(regularisation.columns(), regularisation.rows()));
  }

  /** Solves the regularised system. */
  public void solve(KktVector right, KktVector answer) {
    allowance.checkInterrupt();
    schur.solve(right.x(), right.z(), answer.x(), answer.z(), factor::solve);
  }

  /** The matrices whose rows every solve meets exactly. Their H is too ill-conditioned to apply. */
  public List<SemidefiniteBlock> eliminated() {
    return schur.eliminated();
  }

  /** out = Hz, on all the other rows. */
  public void multiplyScaling(double[] z, double[] out) {
    cones.multiply(z, out);
  }

  private void clearEliminated(double[] rows) {
    eliminated().forEach(block -> Arrays.fill(rows, block.from(), block.to(), 0));
  }

  /**
   * Lowers the residual's norm to the tolerance, or as far as a few steps can. Each step minimises
   * it over all the corrections so far, which converges where plain refinement crawls.
   */
  public Errors refine(KktVector right, KktVector answer, Sides tolerance) {
    multiply(answer, residual);
    residual.add(-1, right);
    clearEliminated(residual.z());
    Sides bias =
        new Sides(
            regularisation.columns() * answer.norms().columns() / tolerance.columns(),
            regularisation.rows() * answer.norms().rows() / tolerance.rows());
    double rounding =
        Math.hypot(
            norm(residual.x(), regularisation.columns(), answer.x()) / tolerance.columns(),
            norm(residual.z(), -regularisation.rows(), answer.z()) / tolerance.rows());
    return new Errors(bias, rounding, reduceResidual(answer, tolerance));
  }

  /** ‖u + factor·v‖. */
  private static double norm(double[] u, double factor, double[] v) {
    double sum = 0;
    for (int k = 0; k < u.length; k++) {
      double entry = u[k] + factor * v[k];
      sum += entry * entry;
    }
    return Math.sqrt(sum);
  }

  private double reduceResidual(KktVector answer, Sides unit) {
    double norm = Math.sqrt(residual.dot(residual, unit));
    boolean patient = !eliminated().isEmpty() && program.rows() <= PATIENT_ROWS;
    double mark = norm;
    int slow = 0;
    for (int k = 0; k < (patient ? PATIENT_REFINEMENTS : MOST_REFINEMENTS) && norm > 1; k++) {
      if (k == directions.size()) {
        if (k >= MOST_REFINEMENTS) {
          allowance.take(2L * Double.BYTES * (program.rows() + program.columns()), 0);
        }
        directions.add(KktVector.zeros(program));
        images.add(KktVector.zeros(program));
      }
      KktVector direction = directions.get(k);
      KktVector image = images.get(k);
      solve(residual, direction);
      multiply(direction, image);
      for (int i = 0; i < k; i++) {
        double share = -image.dot(images.get(i), unit) / images.get(i).dot(images.get(i), unit);
        image.add(share, images.get(i));
        direction.add(share, directions.get(i));
      }
      double length = -residual.dot(image, unit) / image.dot(image, unit);
      if (!(Math.abs(length) < 1e6)) {
        break;
      }
      answer.add(length, direction);
      residual.add(length, image);
      norm = Math.sqrt(residual.dot(residual, unit));
      slow = norm > SLOW * mark ? slow + 1 : 0;
      mark = slow == 0 ? norm : mark;
      if (slow == (patient ? SLOW_IN_A_ROW : 1)) {
        break;
      }
    }
    return norm;
  }

  private void multiply(KktVector v, KktVector out) {
    program.multiplyQuadratic(v.x(), out.x());
    program.addTransposedProduct(v.z(), out.x());
    cones.multiply(v.z(), out.z());
    Vectors.scale(-1, out.z());
    program.addProduct(v.x(), out.z());
    clearEliminated(out.z());
  }

  @Override
  public void close() {
    factor.close();
    matrix.close();
  }
}
