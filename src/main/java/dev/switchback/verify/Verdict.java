package dev.switchback.verify;

import dev.switchback.method.Bound;
import dev.switchback.method.RowId;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The verifier's last word on a run, with the evidence that it rests on.
 *
 * @param status null while a study has no claim to make
 * @param binding by constraint and row, whether the slack at the point is 0 within tolerance
 * @param farkas the proof of INFEASIBLE
 * @param ray the direction of UNBOUNDED, if there is one
 * @param checked false if the status and the bound are a search's word, and only the point was
 *     verified
 * @param tolerance the tolerances that were applied at the point, in the problem's own units
 */
public record Verdict(
    @Nullable Status status,
    Measurement point,
    boolean[][] binding,
    @Nullable Bound bound,
    @Nullable FarkasCertificate farkas,
    double @Nullable [] ray,
    boolean checked,
    Tolerance tolerance,
    List<String> warnings) {
  /** The same with more warnings in front of its own. None is given twice. */
  public Verdict after(List<String> earlier) {
    List<String> all = Stream.concat(earlier.stream(), warnings.stream()).distinct().toList();
    return new Verdict(status, point, binding, bound, farkas, ray, checked, tolerance, all);
  }

  /** The same without its bound or its claim, as the evidence rests on something untrue. */
  public Verdict withdrawn(String reason) {
    Status left =
        status == null || status == Status.LIMIT_REACHED ? status : Status.ASSUMPTION_FAILED;
    List<String> all = Stream.concat(warnings.stream(), Stream.of(reason)).toList();
    return new Verdict(left, point, binding, null, null, null, checked, tolerance, all);
  }

  /** The same point, with a status and a bound that the verifier has not proved. */
  public Verdict unchecked(@Nullable Status claimed, @Nullable Bound reported) {
    return new Verdict(claimed, point, binding, reported, null, null, false, tolerance, warnings);
  }

  /** The same, with the gap that was allowed of an objective at 0 if that is larger. */
  Verdict allowingGap(double gap) {
    Tolerance applied =
        gap > tolerance.gapAllowed(point.objective())
            ? new Tolerance(gap, tolerance.relativeGap(), tolerance.violation())
            : tolerance;
    return new Verdict(status, point, binding, bound, farkas, ray, checked, applied, warnings);
  }

  /** For an infeasible problem, the rows that cannot hold together. */
  public List<RowId> conflict() {
    return farkas == null ? List.of() : farkas.conflict();
  }

  /** −∞ if there is none. */
  public double lowerBound() {
    return bound == null ? Double.NEGATIVE_INFINITY : bound.value();
  }
}
