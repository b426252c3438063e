package dev.switchback.method.switching;

import dev.switchback.function.PlacedTerm;
import dev.switchback.function.RowTerm;
import dev.switchback.method.Bound;
import dev.switchback.method.Constraint;
import dev.switchback.method.Program;
import dev.switchback.method.Standing;
import dev.switchback.verify.running.RunningCut;
import dev.switchback.verify.running.RunningEvidence;
import dev.switchback.verify.running.RunningOracle;
import org.jspecify.annotations.Nullable;

/**
 * Algorithm 4's goal. Sampled subgradients are not cuts, so whatever it proves rests on exact ones:
 * those of a few audits at the mean point, weighted as the run has weighted their functions.
 */
final class ExpectedMinimum extends Goal {
  /** Between two audits the samples read at least this many times the objective's rows. */
  private static final int PASSES_PER_AUDIT = 4;

  private static final int LEAST_STEPS_PER_AUDIT = 256;

  private final Program program;
  private final RunningOracle oracle;
  private final Scan scan;
  private final SwitchingMethod.Ending ending;
  private final RunningCut exact;

  /** Each row's summed steps, negative for its lower bound. */
  private final double[][] rowWeights;

  private final double[][] values;
  private final long spacing;
  private long nextAudit;

  ExpectedMinimum(
      Program program,
      Scheme scheme,
      RunningOracle oracle,
      Scan scan,
      SwitchingMethod.Ending ending) {
    super(program, scheme, oracle);
    this.program = program;
    this.oracle = oracle;
    this.scan = scan;
    this.ending = ending;
    exact = new RunningCut(program.dimension());
    rowWeights = program.zeroMultipliers();
    values = program.zeroMultipliers();
    long rows =
        PlacedTerm.summands(program.objective(), program.dimension()).stream()
            .mapToLong(each -> each.term() instanceof RowTerm term ? term.rows().count() : 0)
            .sum();
    spacing = Math.max(LEAST_STEPS_PER_AUDIT, PASSES_PER_AUDIT * rows / oracle.batchSize());
    nextAudit = ending.early() ? spacing : Long.MAX_VALUE;
  }

  @Override
  @Nullable StopReason after(RunningCut cut, double stepSize, double[] x, double excess) {
    if (!cut.productive()) {
      rowWeights[scan.constraint()][scan.rowInConstraint()] += stepSize * cut.sign;
    }
    if (tally.productive() == 0) {
      // I = 0 may be bad luck, so the run goes on until exact cuts say otherwise.
      scan.cut(oracle, x, true, exact);
      certificate.cuts().add(exact, stepSize, x);
      return reviewDue(tally.steps()) ? refuteFeasibility() : null;
    }
    if (tally.steps() < nextAudit && !ruleMet()) {
      return null;
    }
    nextAudit = tally.steps() + Math.max(spacing, tally.steps() / 4);
    return audit(tally.mean());
  }

  private @Nullable StopReason audit(double[] answer) {
    certificate.cuts().clear();
    double violation = addConstraintCuts(answer);
    oracle.objective(answer, true, exact);
    if (!exact.finite()) {
      return StopReason.OVERFLOW;
    }
    certificate.cuts().add(exact, 1, answer);
    certificate.tighten();
    if (violation == 0 && beatsRegion(exact.value)) {
      return StopReason.BETTER_BEYOND_THETA;
    }
    if (ending.early() && certificate.closes(exact.value, violation, ending.tolerance())) {
      return StopReason.OPTIMAL;
    }
    return ruleMet() ? StopReason.GUARANTEED : null;
  }

  /** Adds the cut of each row that has been stepped on, and returns the largest violation. */
  private double addConstraintCuts(double[] answer) {
    double violation = 0;
    for (int k = 0, offset = 0; k < values.length; offset += values[k++].length) {
      Constraint constraint = program.constraints().get(k);
      constraint.values(answer, values[k]);
      for (int i = 0; i < values[k].length; i++) {
        double value = values[k][i];
        double weight = rowWeights[k][i];
        violation = Math.max(violation, constraint.excess(i, value));
        if (weight != 0) {
          exact.row = offset + i;
          exact.sign = Math.signum(weight);
          exact.value = weight > 0 ? value - constraint.upper(i) : constraint.lower(i) - value;
          oracle.completeRow(answer, k, i, true, exact);
          certificate.cuts().add(exact, Math.abs(weight) / tally.weight(), answer);
        }
      }
    }
    return violation;
  }

  @Override
  RunningEvidence.Theorem theorem() {
    return RunningEvidence.Theorem.EXPECTED_MINIMUM;
  }

  @Override
  Standing standing(@Nullable StopReason claim) {
    boolean closed =
        StopReason.OPTIMAL.equals(claim)
            && ending.tolerance().met(exact.value, certificate.globalBound(), 0);
    Bound bound = certificate.report(closed || StopReason.BETTER_BEYOND_THETA.equals(claim));
    return standingAt(tally.mean(), Double.NaN, Double.NaN, bound);
  }
}
