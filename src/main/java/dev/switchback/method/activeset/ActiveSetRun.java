package dev.switchback.method.activeset;

import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicPoint;
import dev.switchback.method.conic.form.Canonicalisation;
import dev.switchback.method.conic.scaling.Scaling;
import dev.switchback.method.engine.Engine;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Task;
import dev.switchback.verify.Assessment;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verifier;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * The primal-dual active-set method of Hintermüller, Ito and Kunisch (2002): one factorisation and
 * one solve for each guess. It need not converge, so it gives way as soon as it stops settling.
 */
final class ActiveSetRun implements EngineRun {
  private static final int MOST_GUESSES = 12;

  /** So many guesses in a row may change no fewer rows than an earlier one. */
  private static final int MOST_SETBACKS = 4;

  private final Task task;
  private final double expectedSeconds;
  private final Allowance allowance;
  private double[] point;
  private @Nullable Canonicalisation form;
  private @Nullable Scaling scaling;
  private @Nullable Guess guess;
  private @Nullable Measurement claim;
  private @Nullable Status verdict;
  private int guesses;
  private int setbacks;
  private int fewestChanges = Integer.MAX_VALUE;

  ActiveSetRun(Task task, double expectedSeconds) {
    this.task = task;
    this.expectedSeconds = expectedSeconds;
    allowance = new Allowance(task.interrupted(), task.memory()::reserve, task.patterns());
    point = task.start().clone();
  }

  @Override
  public void step() {
    try {
      if (!(guess == null ? setUp() : advance(guess))) {
        verdict = Status.NUMERICAL_ERROR;
      }
    } catch (CancellationException e) {
      // The driver sees the same interruption, and ends the run.
      close();
    } catch (Allowance.Exceeded e) {
      verdict = Status.NUMERICAL_ERROR;
    }
  }

  /** False if the factor fills so much that another route may be quicker. */
  private boolean setUp() {
    form = Canonicalisation.of(task.program(), true, allowance);
    scaling = Scaling.rough(form.program(), allowance);
    guess = new Guess(form.program(), allowance);
    return guess.factorSeconds() <= expectedSeconds;
  }

  private boolean advance(Guess at) {
    if (!at.solve()) {
      return false;
    }
    guesses++;
    int changes = at.revise();
    if (changes == 0) {
      at.refine();
      changes = at.revise();
    }
    Scaling units = Objects.requireNonNull(scaling);
    double[] x = units.primal(at.x(), 1);
    point = Arrays.copyOf(x, point.length);
    task.program().domain().project(point);
    if (changes == 0) {
      return prove(new ConicPoint(x, units.dual(at.z(), 1), 1));
    }
    setbacks = changes < fewestChanges ? 0 : setbacks + 1;
    fewestChanges = Math.min(fewestChanges, changes);
    return guesses < MOST_GUESSES && setbacks <= MOST_SETBACKS;
  }

  private boolean prove(ConicPoint answer) {
    Verifier verifier = task.verifier();
    Assessment assessment =
        verifier.offer(verifier.measure(point), Objects.requireNonNull(form).invert(answer));
    if (assessment.status() == Status.OPTIMAL && assessment.conclusive()) {
      claim = assessment.point();
      verdict = Status.OPTIMAL;
    }
    return claim != null;
  }

  @Override
  public double[] point() {
    return point;
  }

  @Override
  public @Nullable Status verdict() {
    return verdict;
  }

  @Override
  public Standing standing() {
    Verifier verifier = task.verifier();
    return claim == null
        ? new Standing(
            point.clone(),
            Double.NaN,
            Double.NaN,
            verifier.widestBound(point),
            List.of(),
            guesses,
            List.of())
        : new Standing(
            claim.x().clone(),
            claim.objective(),
            claim.violation(),
            verifier.bound(claim),
            List.of(),
            guesses,
            List.of());
  }

  @Override
  public String engine() {
    return Engine.INTERIOR;
  }

  @Override
  public List<String> route() {
    return List.of(Canonicalisation.NAME, "active set");
  }

  @Override
  public void close() {
    if (guess != null) {
      guess.close();
      guess = null;
    }
    if (form != null) {
      form.close();
      form = null;
    }
  }
}
