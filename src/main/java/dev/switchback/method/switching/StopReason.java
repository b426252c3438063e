package dev.switchback.method.switching;

import dev.switchback.method.RowId;
import dev.switchback.method.Status;
import java.util.List;

/** Why a run ended: the status that it asks the verifier for, and what the user should be told. */
record StopReason(Status status, List<String> warnings, List<RowId> conflict) {

  static final StopReason OPTIMAL = new StopReason(Status.OPTIMAL, List.of(), List.of());

  static final StopReason GUARANTEED = new StopReason(Status.GUARANTEED, List.of(), List.of());

  static final StopReason OVERFLOW =
      of(
          Status.NUMERICAL_ERROR,
          "A value, a subgradient or a step left the range of double precision. Rescale the data.");

  static final StopReason ROUNDING =
      of(
          Status.NUMERICAL_ERROR,
          "The stopping rule was met, but rounding swallowed the steps, so the theorem does not"
              + " apply. Raise epsilon, or move the data nearer to the origin.");

  static final StopReason NOTHING_WITHIN_THETA =
      of(
          Status.ASSUMPTION_FAILED,
          "No feasible point lies within thetaSquared of the start. Raise thetaSquared, or check"
              + " that the constraints can hold together.");

  static final StopReason BETTER_BEYOND_THETA =
      of(Status.ASSUMPTION_FAILED, SwitchingMethod.BEYOND_THETA);

  static StopReason of(Status status, String warning) {
    return new StopReason(status, List.of(warning), List.of());
  }

  static StopReason infeasible(List<RowId> conflict) {
    return new StopReason(Status.INFEASIBLE, List.of(), conflict);
  }
}
