package dev.switchback.method.level;

import dev.switchback.function.Screen;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.Program;
import dev.switchback.method.RowId;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.level.projection.Projection;
import dev.switchback.method.level.state.LevelProblem;
import dev.switchback.method.level.state.LinearRows;
import dev.switchback.method.level.state.Trial;
import dev.switchback.method.level.state.Tuning;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verdict;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.cut.CutEvaluation;
import dev.switchback.verify.cut.CutOracle;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The level method. Each step evaluates at the point on offer, remembers the cuts, and offers the
 * point nearest to the best one at which all cuts promise a lower value.
 */
public final class LevelMethod implements EngineRun {
  private final LevelProblem problem;
  private final Collection<Screen> screens;
  private final BooleanSupplier interrupted;
  private final double[] point;
  private @Nullable Search search;
  private @Nullable DualAscentPhase ascent;

  /** Whether the next step begins again from the best point, in a full metric. */
  private boolean afresh;

  private boolean restarted;
  private boolean fromSample;
  private int retreats;
  private long productiveSteps;

  /**
   * Starts at a point of the domain.
   *
   * @param interrupted polled during long algebra; once it is true, a step returns early
   */
  public LevelMethod(
      Program program, double[] start, Tolerance tolerance, BooleanSupplier interrupted) {
    this(new Verifier(program, tolerance), start, interrupted);
  }

  LevelMethod(Verifier verifier, double[] start, BooleanSupplier interrupted) {
    problem = new LevelProblem(verifier, new CutOracle(verifier.program()));
    screens = problem.oracle.screens();
    this.interrupted = interrupted;
    double[] inside = InteriorStart.of(problem.oracle, start, interrupted);
    point = MatrixStart.of(problem.program, inside, interrupted).clone();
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
  public String engine() {
    return LevelEngine.NAME;
  }

  @Override
  public List<String> route() {
    List<String> route = new ArrayList<>();
    if (fromSample) {
      route.add("sampled start");
    }
    if (!screens.isEmpty()) {
      route.add("screened rows");
    }
    route.add(ascent == null ? LevelEngine.NAME : "dual ascent");
    return route;
  }

  @Override
  public double[] point() {
    return point;
  }

  @Override
  public void step() {
    if (search == null || afresh) {
      begin();
    } else {
      proceed(search);
    }
    if (search != null && ascent == null && !restarted && search.deservesRestart()) {
      restarted = true;
      afresh = true;
      Vectors.copy(search.best().x(), point);
    }
  }

  private void begin() {
    SampledStart sampled =
        search == null && SearchScale.isCold(problem.program, point)
            ? SampledStart.of(problem.program, point, interrupted)
            : null;
    if (sampled != null) {
      Vectors.copy(sampled.point(), point);
    }
    CutEvaluation evaluation = problem.oracle.evaluate(point.clone(), false);
    if (!Vectors.isFinite(evaluation.values())) {
      retreat();
      return;
    }
    problem.linear.values().forEach(LinearRows::releaseAll);
    try {
      search = new Search(problem, evaluation, afresh, interrupted);
    } catch (CancellationException e) {
      // The set-up was interrupted, and a later step would begin it again.
      return;
    }
    if (sampled != null) {
      search.beginAt(sampled.depth());
      fromSample = true;
    }
    ascent = !afresh && DualAscentPhase.suits(problem.program) ? DualAscentPhase.of(problem) : null;
    afresh = false;
    takeExact(search, evaluation);
  }

  /** The screens' estimates will do if they show no gain, or a gain that can be trusted for now. */
  private void proceed(Search going) {
    CutEvaluation evaluation = problem.oracle.evaluate(point.clone(), !going.confirming());
    if (!screens.stream().allMatch(Screen::exact)) {
      if (Vectors.isFinite(evaluation.values()) && takeEstimate(going, evaluation)) {
        return;
      }
      evaluation = problem.oracle.evaluate(point.clone(), false);
    }
    if (Vectors.isFinite(evaluation.values())) {
      takeExact(going, evaluation);
    } else {
      retreat();
    }
  }

  private boolean takeEstimate(Search going, CutEvaluation evaluation) {
    Trial trial = problem.trial(evaluation);
    boolean wanted = going.wants(trial);
    if (wanted && !(going.trusts(trial) && screens.stream().allMatch(Screen::plausible))) {
      return false;
    }
    learn(going, evaluation, trial, wanted ? Search.Values.PLAUSIBLE : Search.Values.BELOW);
    if (trial.is(going.centre())) {
      screens.forEach(Screen::follow);
    }
    going.advance(point);
    return true;
  }

  private void takeExact(Search going, CutEvaluation evaluation) {
    Trial trial = problem.trial(evaluation);
    learn(going, evaluation, trial, Search.Values.EXACT);
    if (ascent == null || !ascent.step(going, evaluation.cuts().get(0), point, interrupted)) {
      ascent = null;
      screens.forEach(trial.is(going.centre()) ? Screen::moveAnchor : Screen::widen);
      going.advance(point);
    }
  }

  private void learn(Search going, CutEvaluation evaluation, Trial trial, Search.Values values) {
    retreats = 0;
    productiveSteps += trial.feasible() ? 1 : 0;
    going.learn(evaluation, trial, values);
  }

  /** Null before the first step. */
  @Nullable Search search() {
    return search;
  }

  /** A search that is about to begin again has not ended. */
  private Termination.@Nullable Ending ending() {
    return search == null || afresh ? null : search.ending();
  }

  private void retreat() {
    retreats = search == null ? Tuning.RETREATS : retreats + 1;
    if (search != null) {
      double[] centre = search.best().x();
      for (int j = 0; j < point.length; j++) {
        point[j] = centre[j] + Tuning.RETREAT * (point[j] - centre[j]);
      }
      problem.program.domain().project(point);
    }
  }

  @Override
  public @Nullable Status verdict() {
    if (retreats >= Tuning.RETREATS) {
      return Status.NUMERICAL_ERROR;
    }
    Termination.Ending ending = ending();
    return ending == null ? null : ending.status();
  }

  @Override
  public Standing standing() {
    List<String> warnings = new ArrayList<>();
    if (retreats >= Tuning.RETREATS) {
      warnings.add(
          "A function overflowed, or left its domain. Rescale the data, or give a start where all are finite.");
    }
    if (search == null) {
      return new Standing(point.clone(), Double.NaN, Double.NaN, null, List.of(), 0, warnings);
    }
    Termination.Ending ending = ending();
    Measurement best = search.best().point();
    Bound bound = problem.verifier.widestBound(best.x());
    List<RowId> conflict = List.of();
    if (ending != null) {
      Verdict verdict =
          problem.verifier.conclude(problem.measurement(ending.answer()), ending.status());
      bound = verdict.bound();
      conflict = verdict.conflict();
      warnings.addAll(verdict.warnings());
      if (ending.advice() != null) {
        warnings.add(ending.advice());
      } else if (problem.relaxed() && bound != null) {
        warnings.add(
            "The constraints contradict each other, but by less than feasibilityTolerance.");
      }
    }
    return new Standing(
        best.x().clone(),
        best.objective(),
        best.violation(),
        bound,
        conflict,
        productiveSteps,
        warnings);
  }

  @Override
  public void close() {
    problem.oracle.close();
  }
}
