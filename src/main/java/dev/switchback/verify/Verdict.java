package dev.switchback.verify;

import dev.switchback.method.Bound;
import dev.switchback.method.RowId;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The verifier's last word on a run.
 *
 * @param status null while a study has no claim to make
 * @param conflict for an infeasible problem, the rows that cannot hold together
 * @param tolerance the tolerances that were applied at the point, in the problem's own units
 */
public record Verdict(
    @Nullable Status status,
    Measurement point,
    @Nullable Bound bound,
    List<RowId> conflict,
    Tolerance tolerance,
    List<String> warnings) {

  /** The same with more warnings in front of its own. None is given twice. */
  public Verdict after(List<String> earlier) {
    List<String> all = Stream.concat(earlier.stream(), warnings.stream()).distinct().toList();
    return new Verdict(status, point, bound, conflict, tolerance, all);
  }

  /** The same without its bound or its claim, as the evidence rests on something untrue. */
  public Verdict withdrawn(String reason) {
    Status left =
        status == null || status == Status.LIMIT_REACHED ? status : Status.ASSUMPTION_FAILED;
    List<String> all = Stream.concat(warnings.stream(), Stream.of(reason)).toList();
    return new Verdict(left, point, null, List.of(), tolerance, all);
  }

  /** −∞ if there is none. */
  public double lowerBound() {
    return bound == null ? Double.NEGATIVE_INFINITY : bound.value();
  }
}
