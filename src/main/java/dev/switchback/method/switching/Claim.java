package dev.switchback.method.switching;

import dev.switchback.method.RowId;
import dev.switchback.method.Status;
import java.util.List;

/** How a run ended, and what the user should be told of it. */
record Claim(Status status, List<String> warnings, List<RowId> conflict) {

  static final Claim OPTIMAL = new Claim(Status.OPTIMAL, List.of(), List.of());

  static final Claim GUARANTEED = new Claim(Status.GUARANTEED, List.of(), List.of());

  static final Claim OVERFLOW =
      of(
          Status.NUMERICAL_ERROR,
          "A value, a slope or a step left the range of double precision. Rescale the data.");

  static final Claim ROUNDING =
      of(
          Status.NUMERICAL_ERROR,
          "The stopping rule was met, but rounding swallowed the steps, so the theorem does not"
              + " apply. Raise epsilon, or move the data nearer to the origin.");

  static final Claim NOTHING_WITHIN_THETA =
      of(
          Status.ASSUMPTION_FAILED,
          "No feasible point lies within thetaSquared of the start. Raise thetaSquared, or check"
              + " that the constraints can hold together.");

  static final Claim BETTER_BEYOND_THETA =
      of(Status.ASSUMPTION_FAILED, SwitchingMethod.BEYOND_THETA);

  static Claim of(Status status, String warning) {
    return new Claim(status, List.of(warning), List.of());
  }

  static Claim infeasible(List<RowId> conflict) {
    return new Claim(Status.INFEASIBLE, List.of(), conflict);
  }
}
