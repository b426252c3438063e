package dev.switchback.method;

/** What a result claims. */
public enum Status {
  /** The computed gap and the violation are within tolerance. */
  OPTIMAL,
  /** The theorem's stopping rule was met, and nothing seen contradicts its constants. */
  GUARANTEED,
  /** The run showed a given M or Θ² to be wrong. */
  ASSUMPTION_FAILED,
  /** A certificate shows that no point is feasible. */
  INFEASIBLE,
  /** The objective kept falling along feasible points, far past the scale of the data. */
  UNBOUNDED,
  /** Time or iterations ran out, or the user cancelled. Only the driver gives this. */
  LIMIT_REACHED,
  /** Overflow, or no more progress in double precision. */
  NUMERICAL_ERROR
}
