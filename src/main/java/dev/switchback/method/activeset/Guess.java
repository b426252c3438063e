package dev.switchback.method.activeset;

import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.Segment;
import dev.switchback.method.interior.cones.Pair;
import dev.switchback.method.interior.cones.ProductCone;
import dev.switchback.method.interior.kkt.KktSolver;
import dev.switchback.method.interior.kkt.KktVector;
import dev.switchback.method.interior.kkt.Sides;
import java.util.Arrays;

/**
 * A guess of the rows that bind in a scaled quadratic program, and the optimum if it is right:
 *
 * <pre>
 * Px + Aᵀz = −c,   (Ax)_i = b_i on those rows,   z_i = 0 on the others.
 * </pre>
 *
 * <p>This is the interior method's system with H_ii = s_i/z_i at 0 or +∞, so it has the same
 * factor.
 */
final class Guess implements AutoCloseable {
  private static final Sides REGULARISATION = new Sides(1e-10, 1e-9);
  private static final double INFINITE = 1e30;

  /** A slack or a multiplier must be below minus this to change the guess. */
  private static final double NOISE = 1e-7;

  /** Only the regularisation bounds an entry this large: the system is singular. */
  private static final double RUNAWAY = 1e6;

  private static final double ROUNDING = 1e-14;

  private final ConicProgram program;
  private final ProductCone cones;
  private final KktSolver kkt;
  private final KktVector right;
  private final KktVector answer;

  /** H as a ratio: s is 0 on the rows that bind, and z is 1. */
  private final Pair ratio;

  /** At first no inequality binds. */
  Guess(ConicProgram program, Allowance allowance) {
    this.program = program;
    cones = new ProductCone(program.segments(), program.rows());
    kkt = new KktSolver(program, cones, allowance);
    right = new KktVector(program.c().clone(), program.b());
    Vectors.scale(-1, right.x());
    answer = KktVector.zeros(program);
    ratio = new Pair(new double[program.rows()], Vectors.filled(program.rows(), 1));
    program.segments().stream()
        .filter(Segment::inequality)
        .forEach(segment -> Arrays.fill(ratio.s(), segment.from(), segment.to(), INFINITE));
  }

  double factorSeconds() {
    return Machine.FLOP * kkt.denseFlops();
  }

  /** Solves for the guess. False if it has no optimum, or its rows cannot all bind. */
  boolean solve() {
    int binding = 0;
    for (double slack : ratio.s()) {
      binding += slack == 0 ? 1 : 0;
    }
    if (binding > program.columns()) {
      return false;
    }
    cones.scale(ratio, 1);
    kkt.factor(REGULARISATION);
    kkt.solve(right, answer);
    return Vectors.maxAbs(answer.x()) < RUNAWAY && Vectors.maxAbs(answer.z()) < RUNAWAY;
  }

  /** Removes the regularisation's bias from the answer. */
  void refine() {
    Sides sizes = answer.norms();
    double tolerance = ROUNDING * (1 + sizes.columns() + sizes.rows());
    kkt.refine(right, answer, new Sides(tolerance, tolerance));
  }

  /**
   * Adds the rows that the answer breaks, and drops those with a negative multiplier. Returns how
   * many.
   */
  int revise() {
    double[] values = new double[program.rows()];
    program.addProduct(answer.x(), values);
    int changes = 0;
    for (Segment segment : program.segments()) {
      for (int i = segment.from(); i < segment.to() && segment.inequality(); i++) {
        boolean binds = ratio.s()[i] == 0;
        if ((binds ? answer.z()[i] : program.b()[i] - values[i]) < -NOISE) {
          ratio.s()[i] = binds ? INFINITE : 0;
          changes++;
        }
      }
    }
    return changes;
  }

  double[] x() {
    return answer.x();
  }

  /** The multipliers, within their cones. */
  double[] z() {
    double[] z = answer.z().clone();
    for (Segment segment : program.segments()) {
      for (int i = segment.from(); i < segment.to() && segment.inequality(); i++) {
        z[i] = ratio.s()[i] == 0 ? Math.max(0, z[i]) : 0;
      }
    }
    return z;
  }

  @Override
  public void close() {
    kkt.close();
  }
}
