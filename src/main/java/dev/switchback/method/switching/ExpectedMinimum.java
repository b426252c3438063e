package dev.switchback.method.switching;

import dev.switchback.method.Bound;
import dev.switchback.method.Program;
import dev.switchback.method.Standing;
import org.jspecify.annotations.Nullable;

/** Algorithm 4's goal. Sampled slopes are not cuts, so whatever it proves rests on exact ones. */
final class ExpectedMinimum extends Goal {
  private final Oracle oracle;
  private final Scan scan;
  private final Cut exact;

  ExpectedMinimum(Program program, Scheme scheme, Oracle oracle, Scan scan) {
    super(program, scheme, oracle);
    this.oracle = oracle;
    this.scan = scan;
    exact = new Cut(program.dimension());
  }

  @Override
  @Nullable Claim after(Cut cut, double stepSize, double[] x, double excess) {
    if (tally.productive() > 0) {
      return ruleMet() ? conclude() : null;
    }
    // I = 0 may be bad luck, so the run goes on until exact cuts say otherwise.
    oracle.constraint(x, scan, true, exact);
    certificate.cuts().add(exact, stepSize, x);
    return reviewDue(tally.steps()) ? certificate.refuteFeasibility() : null;
  }

  /** One exact cut at the answer gives the bound. */
  private Claim conclude() {
    double[] answer = tally.mean();
    oracle.objective(answer, true, exact);
    if (!exact.finite()) {
      return Claim.OVERFLOW;
    }
    certificate.cuts().clear();
    certificate.cuts().add(exact, 1, answer);
    certificate.tighten();
    boolean unconstrained = scan.excess() == Double.NEGATIVE_INFINITY;
    return unconstrained && beatsRegion(exact.value) ? Claim.BETTER_BEYOND_THETA : Claim.GUARANTEED;
  }

  @Override
  Standing standing(@Nullable Claim claim) {
    Bound bound = certificate.report(Claim.BETTER_BEYOND_THETA.equals(claim));
    return standingAt(tally.mean(), Double.NaN, Double.NaN, bound);
  }
}
