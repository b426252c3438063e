package dev.switchback.method.newton;

import dev.switchback.method.Bound;
import dev.switchback.method.Method;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.engine.Task;
import dev.switchback.verify.Assessment;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.duality.Multipliers;
import dev.switchback.verify.duality.PieceDual;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** What the runs of this package share: the point on offer, and the dealings with the verifier. */
abstract class PathRun implements Method {
  final Task task;
  private double[] point;
  private double objective = Double.NaN;
  private @Nullable Measurement proved;
  private @Nullable Status verdict;

  PathRun(Task task) {
    this.task = task;
    point = task.start().clone();
  }

  /** Takes a step. It may throw {@link CancellationException}. */
  abstract void advance();

  @Override
  public final void step() {
    try {
      advance();
    } catch (CancellationException e) {
      // The driver ends an interrupted run before it asks for another step.
      return;
    }
  }

  /** Makes a point the answer so far. */
  final void report(double[] x, double value) {
    point = x;
    objective = value;
  }

  /** Offers a point and multipliers, and ends the run if they prove the point optimal. */
  final boolean offer(
      double[] x, double[] anchor, List<PieceDual> pieces, List<Multipliers.Dual> constraints) {
    Verifier verifier = task.verifier();
    Measurement measured = verifier.measure(x);
    Assessment assessment =
        verifier.offer(measured, new Multipliers(anchor, 1, pieces, constraints));
    if (assessment.conclusive() && assessment.status() == Status.OPTIMAL) {
      report(measured.x(), measured.objective());
      proved = measured;
      verdict = Status.OPTIMAL;
    }
    return proved != null;
  }

  /** Ends the run without a claim. */
  final void giveWay() {
    verdict = Status.NUMERICAL_ERROR;
  }

  @Override
  public final double[] point() {
    return point;
  }

  @Override
  public final @Nullable Status verdict() {
    return verdict;
  }

  @Override
  public final Standing standing() {
    double violation = task.program().constraints().isEmpty() ? 0 : Double.NaN;
    Bound bound = proved == null ? null : task.verifier().bound(proved);
    return new Standing(
        point.clone(),
        objective,
        proved == null ? violation : proved.violation(),
        bound,
        List.of(),
        0,
        List.of());
  }
}
