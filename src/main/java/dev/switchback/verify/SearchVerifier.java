package dev.switchback.verify;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.verify.data.Rounding;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns a search among whole numbers into claims. Each point is verified on the user's data, with
 * its integers exactly whole. The bound is the search's own word, as no short proof of it exists,
 * and a verdict that rests on it says so.
 */
public final class SearchVerifier {
  private final Verifier verifier;
  private final Program program;
  private final double resolution;
  private @Nullable Measurement best;

  /**
   * @param resolution the gap allowed where the objective is 0 within its rounding
   */
  public SearchVerifier(Verifier verifier, double resolution) {
    this.verifier = verifier;
    this.resolution = resolution;
    program = verifier.program();
  }

  /** Measures the point, and keeps it if it is feasible and the best. Says if it is feasible. */
  public boolean offer(double[] x) {
    Measurement point = verifier.measure(x);
    if (isFeasible(point) && point.betterThan(best)) {
      best = point;
    }
    return isFeasible(point);
  }

  private boolean isFeasible(Measurement point) {
    return point.feasible()
        && Double.isFinite(point.objective())
        && Arrays.stream(program.integers()).allMatch(j -> point.x()[j] == Math.rint(point.x()[j]));
  }

  /** Forgets the best point, whose objective has proved to rest on its violations. */
  public void forget() {
    best = null;
  }

  /** The best feasible point, or null. */
  public @Nullable Measurement best() {
    return best;
  }

  /** The best point's objective, or +∞. */
  public double objective() {
    return best == null ? Double.POSITIVE_INFINITY : best.objective();
  }

  /** The gap allowed at the best point, or 0. */
  public double gapAllowed() {
    return best == null ? 0 : gapAllowed(best);
  }

  private double gapAllowed(Measurement point) {
    boolean zero =
        Math.abs(point.objective()) <= Rounding.ZERO_OPTIMUM * point.objectiveMagnitude();
    return Math.max(
        verifier.allowances().gap(point.objective(), point.objectiveMagnitude()),
        zero && verifier.tolerance().scaledGap() ? resolution : 0);
  }

  /** Whether a search with this bound leaves the point optimal. One far below it refutes it. */
  public boolean proves(Measurement point, double bound) {
    return isFeasible(point) && Math.abs(point.objective() - bound) <= gapAllowed(point);
  }

  /**
   * The search's bound, to report beside the best point; null if it is not finite.
   *
   * @param fixed the bound of the program with that point's integers fixed, for its multipliers
   */
  public @Nullable Bound bound(double searched, @Nullable Bound fixed) {
    double value = Math.min(objective(), searched);
    if (!Double.isFinite(value)) {
      return null;
    }
    return fixed != null
        ? new Bound(value, null, fixed.multipliers(), fixed.domainMultipliers(), fixed.coneDuals())
        : new Bound(
            value,
            null,
            program.constraints().stream()
                .map(constraint -> Vectors.filled(constraint.rows(), Double.NaN))
                .toArray(double[][]::new));
  }

  /**
   * Checks the way in which a search ended, at its answer.
   *
   * @param searched no feasible point lies below it, by the search's word; +∞ if it found none
   */
  public Verdict conclude(
      Measurement answer, @Nullable Status asked, double searched, @Nullable Bound fixed) {
    boolean holds =
        asked == Status.OPTIMAL
            ? proves(answer, searched)
            : asked == Status.INFEASIBLE
                ? best == null && searched == Double.POSITIVE_INFINITY
                : asked == Status.LIMIT_REACHED;
    Verdict plain = verifier.conclude(answer, Status.LIMIT_REACHED);
    Verdict verdict =
        plain.unchecked(holds ? asked : Status.NUMERICAL_ERROR, bound(searched, fixed));
    if (isFeasible(answer)) {
      return verdict.allowingGap(gapAllowed(answer));
    }
    return verdict.after(
        List.of(
            verdict.status() == Status.INFEASIBLE
                ? "The search found no point with whole numbers that meets the constraints. It gives no proof, so no conflict is listed."
                : "No point with whole numbers that meets the constraints has been found, so x is no answer. Allow more time, or give a start."));
  }
}
