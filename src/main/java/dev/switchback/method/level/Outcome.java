package dev.switchback.method.level;

import dev.switchback.method.Bound;
import dev.switchback.method.RowId;
import dev.switchback.method.Status;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How a search ended. */
record Outcome(Status status, @Nullable Bound bound, List<RowId> conflict, List<String> warnings) {

  static final Outcome UNBOUNDED = new Outcome(Status.UNBOUNDED, null, List.of(), List.of());

  static Outcome optimal(@Nullable Bound bound) {
    return new Outcome(Status.OPTIMAL, bound, List.of(), List.of());
  }

  static Outcome optimalNearby(@Nullable Bound bound) {
    String warning =
        "The gap is proved only within the certificate's radius. A search beyond it found neither a"
            + " better point nor a wider proof. Bounds on the variables would settle it.";
    return new Outcome(Status.OPTIMAL, bound, List.of(), List.of(warning));
  }

  static Outcome infeasible(List<RowId> conflict) {
    return new Outcome(Status.INFEASIBLE, null, conflict, List.of());
  }

  static Outcome tooTight(@Nullable Bound bound, double violation) {
    String warning =
        String.format(
            Locale.ROOT,
            "The linear rows hold only to rounding at numbers of this size. Set feasibilityTolerance to %.0e, or use larger units.",
            20 * violation);
    return new Outcome(Status.NUMERICAL_ERROR, bound, List.of(), List.of(warning));
  }

  static Outcome stalled(@Nullable Bound bound, boolean feasible) {
    String warning =
        feasible
            ? "The gap stopped closing. Allow a larger epsilon or relativeGap, bound the variables,"
                + " or centre and rescale the data."
            : "No point met the constraints, and they could not be shown to conflict. Allow a larger"
                + " feasibilityTolerance, or rescale the constraints.";
    return new Outcome(Status.NUMERICAL_ERROR, bound, List.of(), List.of(warning));
  }
}
