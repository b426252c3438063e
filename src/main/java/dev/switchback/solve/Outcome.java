package dev.switchback.solve;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.RowId;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a run ended, or where a study stands while its status is null. */
record Outcome(@Nullable Status status, Result.@Nullable Limit limit, Standing standing) {

  /** The same standing under another status, with the reason for it. */
  Outcome revised(@Nullable Status other, String warning) {
    List<String> warnings = new ArrayList<>(standing.warnings());
    warnings.add(warning);
    return new Outcome(other, limit, with(standing.bound(), standing.conflict(), warnings));
  }

  Outcome withoutBound() {
    return new Outcome(status, limit, with(null, standing.conflict(), standing.warnings()));
  }

  Outcome infeasible(List<RowId> conflict) {
    return new Outcome(Status.INFEASIBLE, null, with(null, conflict, List.of()));
  }

  /** A point that overflowed is no answer, so the given one takes its place. */
  Outcome withFinitePoint(double[] fallback) {
    if (Vectors.isFinite(standing.x())) {
      return this;
    }
    List<String> warning = List.of("The point overflowed, so x is the start. Rescale the data.");
    return new Outcome(
        Status.NUMERICAL_ERROR,
        null,
        new Standing(
            fallback,
            Double.NaN,
            Double.NaN,
            null,
            List.of(),
            standing.productiveSteps(),
            warning));
  }

  /** −∞ if there is none. */
  double lowerBound() {
    Bound bound = standing.bound();
    return bound == null ? Double.NEGATIVE_INFINITY : bound.value();
  }

  private Standing with(@Nullable Bound bound, List<RowId> conflict, List<String> warnings) {
    return new Standing(
        standing.x(),
        standing.objective(),
        standing.violation(),
        bound,
        conflict,
        standing.productiveSteps(),
        warnings);
  }
}
