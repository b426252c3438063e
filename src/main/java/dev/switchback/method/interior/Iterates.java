package dev.switchback.method.interior;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.Segment;
import dev.switchback.method.conic.scaling.Scaling;
import dev.switchback.method.interior.kkt.KktVector;
import dev.switchback.verify.Allowances;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The iterates on one scaled program, with the marks that their progress is judged by. */
final class Iterates implements AutoCloseable {
  /**
   * With at most so many rows and columns, a step costs next to nothing. Each one's bound is then
   * shown in the trace, and a few more steps follow the claim, for the digits of x.
   */
  static final int SMALL_PROGRAM = 300;

  /** Where a basis fills in, a crossover from a blurred face costs more than so many steps. */
  private static final int CLOSING_STEPS = 2;

  /** At this share of the allowed gap, the face is sharp. */
  private static final double SHARP = 1e-3;

  /** The verifier is asked once the gap is this share of the first, as the optimum may be 0. */
  private static final double SMALL_GAP = 1e-11;

  private static final int MOST_STEPS = 200;

  /** So many steps must halve the error. */
  private static final int STALL_STEPS = 12;

  /** Below this share of the first μ, rounding has taken over. */
  private static final double LEAST_MU = 1e-24;

  /** τ/κ has fallen by this factor once a certificate is worth checking. */
  private static final double DIVERGING = 1e-3;

  final ConicProgram program;
  final Scaling scaling;
  final Embedding embedding;

  /** The error when it was last halved, of the point over τ, over κ and over its length. */
  private final double[] marks = Vectors.filled(3, Double.POSITIVE_INFINITY);

  private double[] firstScales = {};
  private double firstMu;
  private double firstResidual;
  private int sinceMark;
  private int steps;
  private int closingSteps;

  Iterates(ConicProgram program, Scaling scaling, Attempt attempt, Allowance allowance) {
    this.program = program;
    this.scaling = scaling;
    embedding = new Embedding(program, attempt.regularisation(), allowance);
  }

  void start(Attempt attempt) {
    embedding.start(attempt.leastSquaresStart());
    firstMu = embedding.mu;
    firstResidual = Math.max(embedding.residualNorm, 1);
    firstScales = scales();
  }

  /** Any multiple of a point is the same point, so shrinking alone must not count as progress. */
  private double[] scales() {
    return new double[] {embedding.tau, embedding.kappa, embedding.size};
  }

  /** Takes a step, and returns whether another is worth taking. */
  boolean advance() {
    if (!embedding.advance()) {
      return false;
    }
    double[] scales = scales();
    sinceMark++;
    for (int k = 0; k < marks.length; k++) {
      double scale = scales[k] / firstScales[k];
      double error =
          Math.max(
              embedding.mu / (firstMu * scale * scale),
              embedding.residualNorm / (firstResidual * scale));
      if (error < marks[k] / 2) {
        marks[k] = error;
        sinceMark = 0;
      }
    }
    return ++steps < MOST_STEPS && sinceMark < STALL_STEPS && gapShare() > LEAST_MU;
  }

  /** Whether the iterates head for a certificate, and not for an optimum. */
  boolean diverging() {
    return embedding.tau * firstScales[1] < DIVERGING * embedding.kappa;
  }

  boolean small() {
    return program.rows() + program.columns() <= SMALL_PROGRAM;
  }

  boolean gapVanishes() {
    return gapShare() <= SMALL_GAP;
  }

  /** The gap as a share of the first. */
  double gapShare() {
    return embedding.mu / (firstMu * Math.min(1, embedding.tau * embedding.tau));
  }

  /** The objective in the user's units, as are the next three. */
  double objective() {
    double tau = embedding.tau;
    return scaling.objective((embedding.quadratic / (2 * tau) + embedding.cost) / tau)
        + program.offset();
  }

  double gap() {
    return scaling.objective(embedding.complementarity() / (embedding.tau * embedding.tau));
  }

  double[] x() {
    return scaling.primal(embedding.point.x(), embedding.tau);
  }

  /** z after a {@link DualRepair}, or null if that found nothing. */
  double @Nullable [] repairedMultipliers(Allowance allowance) {
    KktVector own = KktVector.zeros(program);
    own.set(1 / embedding.tau, embedding.point);
    double[] z = DualRepair.of(program, own.x(), own.z(), allowance);
    return z == null ? null : scaling.dual(z, 1);
  }

  /** z, moved so that the dual residual vanishes. */
  double[] multipliers() {
    return scaling.dual(embedding.projections().exact().z(), embedding.tau);
  }

  /**
   * The same without the cones whose multipliers vanish with the gap; the others make up for them.
   */
  double[] sparseMultipliers() {
    double[] z = embedding.point.z();
    double least = Math.sqrt(gapShare()) * Vectors.maxAbs(z);
    double[] dropped = new double[z.length];
    for (Segment segment : program.segments()) {
      int size = segment.cone().size();
      for (int at = segment.from(); at < segment.to(); at += size) {
        if (Arrays.stream(z, at, at + size).allMatch(value -> Math.abs(value) < least)) {
          System.arraycopy(z, at, dropped, at, size);
        }
      }
    }
    KktVector removed = KktVector.zeros(program);
    Vectors.copy(embedding.residual.x(), removed.x());
    program.addTransposedProduct(dropped, removed.x());
    double[] moved = embedding.projections().without(removed).z();
    Arrays.setAll(moved, i -> dropped[i] == z[i] ? 0 : moved[i]);
    return scaling.dual(moved, embedding.tau);
  }

  /** Where the last step would have ended at its full length, on or just past the boundary. */
  double[] extrapolated() {
    return scaling.primal(embedding.extrapolated(), 1);
  }

  /**
   * Whether a proof is likely enough to pay for the try.
   *
   * @param whole false for a subproblem, which no crossover follows
   */
  boolean worthOffering(Allowances allowances, boolean whole) {
    if (small() || gapVanishes()) {
      return true;
    }
    double allowed = allowances.gap(objective(), 0);
    if (whole && embedding.fillsIn()) {
      return gap() <= SHARP * allowed || (gap() <= allowed && ++closingSteps > CLOSING_STEPS);
    }
    return embedding.factorDominates() || gap() <= allowed;
  }

  @Override
  public void close() {
    embedding.close();
  }
}
