package dev.switchback.solve.run;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Task;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Progress;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verdict;
import dev.switchback.verify.Verifier;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Carries the best point and bound from one attempt at a problem to the next, so that neither its
 * reports nor its result fall behind what was reported before.
 *
 * <p>Nothing stored is trusted: the verifier evaluates the point again, and proves the bound again
 * from its evidence.
 */
public final class Resumption {
  private final Verifier verifier;
  private final @Nullable Measurement point;
  private final @Nullable Bound bound;

  /** Whether this attempt has reported a better point, after which no more are compared. */
  private boolean overtaken;

  /** Takes the earlier attempt's checkpoint, or null for a first attempt. */
  public Resumption(Verifier verifier, byte @Nullable [] stored) {
    this.verifier = verifier;
    Checkpoint checkpoint = stored == null ? null : Checkpoint.decode(stored, verifier.program());
    if (checkpoint == null) {
      point = null;
      bound = null;
      return;
    }
    verifier.program().domain().project(checkpoint.x());
    Measurement measured = verifier.measure(checkpoint.x());
    verifier.assess(measured);
    point = Double.isFinite(measured.objective() + measured.violation()) ? measured : null;
    checkpoint.offerTo(verifier, measured);
    bound = verifier.widestBound(checkpoint.x());
  }

  /** The task, from the stored point if there is one. */
  public Task resume(Task task) {
    return point == null ? task : task.from(point.x().clone());
  }

  /** Tells the monitor of the moment, with the earlier attempt's figures where they are better. */
  public void report(Monitor monitor, EngineRun run, Progress moment, List<Progress> trace) {
    if (point == null) {
      monitor.progress(moment, trace, () -> encode(run.standing()));
      return;
    }
    Standing standing = run.standing();
    overtaken = overtaken || isBetter(verifier.measure(standing.x()), point);
    Double objective = overtaken ? moment.objective() : Double.valueOf(point.objective());
    Double violation = overtaken ? moment.violation() : Double.valueOf(point.violation());
    Bound best = better(standing.bound(), bound);
    Double lowerBound = best == null ? null : Report.finite(best.value());
    Double gap =
        objective == null || lowerBound == null
            ? null
            : Report.finite(Math.max(0, objective - lowerBound));
    double[] x = overtaken ? standing.x() : point.x();
    monitor.progress(
        new Progress(
            moment.iteration(),
            moment.seconds(),
            moment.fraction(),
            objective,
            lowerBound,
            gap,
            violation,
            moment.x()),
        trace,
        () -> encode(x, best));
  }

  private byte @Nullable [] encode(Standing standing) {
    return encode(standing.x(), standing.bound());
  }

  private byte @Nullable [] encode(double[] x, @Nullable Bound reported) {
    return Vectors.isFinite(x)
        ? Checkpoint.of(x, verifier, reported).encode(verifier.program())
        : null;
  }

  /** The verdict at the stored point, if that is better and earns the same status. */
  public Verdict improve(EngineRun run, Verdict verdict) {
    Verdict best = verdict;
    if (point != null && isBetter(point, verdict.point())) {
      Verdict earlier = run.conclude(verifier, point, verdict.status());
      best = earlier.status() == verdict.status() ? earlier.after(verdict.warnings()) : verdict;
    }
    boolean claimsNothing =
        best.status() == Status.LIMIT_REACHED || best.status() == Status.NUMERICAL_ERROR;
    // A feasible point below a bound refutes it.
    if (!claimsNothing
        || bound == null
        || (best.point().feasible() && best.point().objective() < bound.value())) {
      return best;
    }
    return new Verdict(
        best.status(),
        best.point(),
        best.binding(),
        better(best.bound(), bound),
        null,
        null,
        best.checked(),
        best.tolerance(),
        best.warnings());
  }

  private static boolean isBetter(Measurement one, Measurement other) {
    return Double.isFinite(one.objective())
        && (!Double.isFinite(other.objective()) || one.betterThan(other));
  }

  /** The higher of two bounds. A global one is kept over any that holds only within a ball. */
  private @Nullable Bound better(@Nullable Bound one, @Nullable Bound other) {
    if (one == null || other == null) {
      return one == null ? other : one;
    }
    boolean provedEverywhere =
        one.region() == null && one.value() > verifier.program().objective().floor();
    return other.value() > one.value() && !(provedEverywhere && other.region() != null)
        ? other
        : one;
  }
}
