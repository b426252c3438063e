package dev.switchback.method.level;

import dev.switchback.function.Screen;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Method;
import dev.switchback.method.Program;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The level method. Each step evaluates at the point on offer, remembers the cuts, and offers the
 * point nearest to the best one at which all cuts promise a lower value.
 */
public final class LevelMethod implements Method {
  /** Overflows in a row, each followed by a step a tenth as long, before giving up. */
  private static final int RETREATS = 40;

  private final Model model;
  private final Tolerance tolerance;
  private final BooleanSupplier interrupted;
  private final double[] point;
  private @Nullable Search search;
  private @Nullable Adviser adviser;

  /** Whether the next step begins again from the best point, in a full metric. */
  private boolean afresh;

  private boolean restarted;
  private int retreats;
  private long productiveSteps;

  /**
   * Starts at a point of the domain.
   *
   * @param interrupted polled during long algebra; once it is true, a step returns early
   */
  public LevelMethod(
      Program program, double[] start, Tolerance tolerance, BooleanSupplier interrupted) {
    model = new Model(program, tolerance.violation());
    this.tolerance = tolerance;
    this.interrupted = interrupted;
    point = start.clone();
  }

  /**
   * About the most memory that a run takes, beside the program's own.
   *
   * @param rows of all terms and constraints
   */
  public static long memoryBytes(int variables, long rows, long denseEntries) {
    // A screen copies up to a third of its term, with a quarter to spare.
    long numbers =
        Projection.mostNumbers(Math.max(1, variables), rows) + 8 * rows + denseEntries * 5 / 12;
    return Double.BYTES * numbers;
  }

  @Override
  public double[] point() {
    return point;
  }

  @Override
  public void step() {
    if (search == null || afresh || !steppedRoughly(search)) {
      stepExactly();
    }
    if (search != null && adviser == null && !restarted && search.deservesRestart()) {
      restarted = true;
      afresh = true;
      Vectors.copy(search.best().x(), point);
    }
  }

  private void stepExactly() {
    Evaluation evaluation = model.evaluate(point.clone(), false);
    if (!Vectors.isFinite(evaluation.values())) {
      retreat();
      return;
    }
    retreats = 0;
    if (search == null || afresh) {
      model.linear.values().forEach(LinearRows::releaseAll);
      search = new Search(model, tolerance, evaluation, search, interrupted);
      adviser = afresh ? null : Adviser.of(model);
      afresh = false;
    }
    Trial trial = model.trial(evaluation);
    learn(search, evaluation, trial, true);
    if (adviser != null && adviser.advise(search, evaluation.cuts().get(0), point, interrupted)) {
      return;
    }
    adviser = null;
    model.screens.values().forEach(search.isCentre(trial) ? Screen::moveAnchor : Screen::widen);
    search.advance(point);
  }

  /**
   * The screens will do if they prove their values, or that the point is no better than the best.
   */
  private boolean steppedRoughly(Search going) {
    if (model.screens.values().stream().noneMatch(Screen::ready)) {
      return false;
    }
    Evaluation evaluation = model.evaluate(point.clone(), true);
    Trial trial = model.trial(evaluation);
    boolean exact = model.screens.values().stream().allMatch(Screen::exact);
    if (!Vectors.isFinite(evaluation.values()) || (!exact && going.wants(trial))) {
      return false;
    }
    learn(going, evaluation, trial, exact);
    going.advance(point);
    return true;
  }

  private void learn(Search going, Evaluation evaluation, Trial trial, boolean exact) {
    productiveSteps += trial.violation() <= tolerance.violation() ? 1 : 0;
    going.learn(evaluation, trial, exact);
  }

  /** A search that is about to begin again has not ended. */
  private @Nullable Outcome outcome() {
    return search == null || afresh ? null : search.outcome();
  }

  private void retreat() {
    retreats = search == null ? RETREATS : retreats + 1;
    if (search != null) {
      double[] centre = search.best().x();
      for (int j = 0; j < point.length; j++) {
        point[j] = centre[j] + (point[j] - centre[j]) / 10;
      }
      model.program.domain().project(point);
    }
  }

  @Override
  public @Nullable Status verdict() {
    if (retreats >= RETREATS) {
      return Status.NUMERICAL_ERROR;
    }
    Outcome outcome = outcome();
    return outcome == null ? null : outcome.status();
  }

  @Override
  public Standing standing() {
    List<String> warnings = new ArrayList<>();
    if (retreats >= RETREATS) {
      warnings.add(
          "A function overflowed. Rescale the data, or give a start where all are finite.");
    }
    if (search == null) {
      return new Standing(point.clone(), Double.NaN, Double.NaN, null, List.of(), 0, warnings);
    }
    Outcome outcome = outcome();
    if (outcome != null) {
      warnings.addAll(outcome.warnings());
    }
    if (model.collinear) {
      warnings.add(
          "Some columns are dependent to over ten digits, but not exactly, so a better point may lie very far away. Centre them, above all before taking powers, or drop one.");
    }
    if (verdict() == Status.OPTIMAL && model.parts.stream().anyMatch(part -> part.slack > 0)) {
      warnings.add("The constraints contradict each other, but by less than feasibilityTolerance.");
    }
    Trial best = search.best();
    return new Standing(
        best.x().clone(),
        best.objective(),
        best.violation(),
        search.bound(),
        outcome == null ? List.of() : outcome.conflict(),
        productiveSteps,
        warnings);
  }

  @Override
  public void close() {
    model.close();
  }
}
