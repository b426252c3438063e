package dev.switchback.method.integer;

import dev.switchback.geometry.Box;
import dev.switchback.highs.HighsFailure;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.Program;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Task;
import dev.switchback.method.linear.HighsMemory;
import dev.switchback.method.linear.MatrixForm;
import dev.switchback.method.polish.Polish;
import dev.switchback.method.reduction.Subsolver;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.SearchVerifier;
import dev.switchback.verify.Verdict;
import dev.switchback.verify.Verifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * One run on a program with integers: a {@link Search}, and then a last solve of the user's own
 * program with the best point's integers fixed, for its digits and its multipliers.
 */
final class IntegerRun implements EngineRun {
  /** Every whole number up to 16 divides it, so a ray of small ratios is whole at this length. */
  private static final double RAY_LENGTH = 720720;

  private final Task task;
  private final IntegerRoute route;
  private final Program program;
  private final Subsolver continuous;
  private final double[] start;
  private final List<String> warnings = new ArrayList<>();
  private @Nullable Parts parts;
  private @Nullable Search search;
  private double bound;
  private boolean strict;
  private boolean raySought;
  private @Nullable Bound fixedBound;

  /** The verifier of the relaxation, once that has proved a conflict or found a ray. */
  private @Nullable Verifier relaxation;

  private double @Nullable [] conflictPoint;
  private @Nullable Status verdict;
  private int steps;

  private record Parts(
      OuterForm form, Cuts cuts, SearchVerifier answers, Assignments assignments) {}

  IntegerRun(Task task, IntegerRoute route) {
    this.task = task;
    this.route = route;
    program = task.program();
    continuous = new Subsolver(task, route.continuous());
    start = task.start().clone();
    Arrays.stream(program.integers()).forEach(j -> start[j] = Math.rint(start[j]) + 0.0);
    bound = program.objective().floor();
  }

  @Override
  public void step() {
    try {
      if (parts == null) {
        setUp();
      } else {
        advance(parts);
      }
      steps++;
    } catch (CancellationException e) {
      // The driver sees the same interruption, and ends the run.
      return;
    } catch (HighsFailure | HighsMemory.Exceeded | Allowance.Exceeded e) {
      warnings.add(String.valueOf(e.getMessage()));
      verdict = task.interrupted().getAsBoolean() ? null : Status.NUMERICAL_ERROR;
    }
  }

  private void setUp() {
    OuterForm form =
        new OuterForm(program, new Allowance(task.interrupted(), task.memory()::reserve));
    double leastCost =
        Arrays.stream(form.linear.cost()).map(Math::abs).filter(c -> c > 0).min().orElse(1);
    SearchVerifier answers = new SearchVerifier(task.verifier(), 1e-9 * leastCost);
    Cuts cuts = new Cuts(form);
    Subsolver solver =
        new Subsolver(task, form.epigraphs.isEmpty() ? route.conic() : route.continuous());
    Assignments assignments = new Assignments(form, cuts, answers, task, solver);
    parts = new Parts(form, cuts, answers, assignments);
    if (Arrays.stream(program.integers())
        .anyMatch(j -> form.linear.lower()[j] > form.linear.upper()[j])) {
      bound = Double.POSITIVE_INFINITY;
      return;
    }
    double[] first = Arrays.copyOf(start, form.linear.columns());
    assignments.offer(first);
    if (!form.isLinear()) {
      assignments.relax(first);
      if (isGiven(start)) {
        assignments.solve(first);
      }
    }
  }

  /** The start that nobody gave is the domain's nearest point to 0. */
  private boolean isGiven(double[] point) {
    double[] usual = new double[point.length];
    program.domain().project(usual);
    return Vectors.distance(usual, point) > 0;
  }

  private void advance(Parts at) {
    if (bound == Double.POSITIVE_INFINITY && at.answers.best() == null) {
      explainInfeasibility();
      return;
    } else if (search == null) {
      bound = program.objective().floor();
      search = new Search(at.form, at.cuts, at.assignments, at.answers, task, bound, strict);
      if (isGiven(start)) {
        search.hint(start);
      }
    }
    Search running = search;
    Search.Outcome outcome = running.step();
    boolean openEnded = outcome == Search.Outcome.OPEN_ENDED;
    if (openEnded && !raySought && seekRay(at)) {
      running.seekAnyPoint();
    } else if (outcome != null && !(openEnded && running.seekCuts())) {
      bound = running.bound();
      warnings.addAll(running.doubts());
      close();
      end(at, outcome);
    }
  }

  private void end(Parts at, Search.Outcome outcome) {
    Measurement best = at.answers.best();
    if (outcome != Search.Outcome.CLOSED) {
      warnings.add(
          outcome == Search.Outcome.OPEN_ENDED
              ? "The search found no lower bound, and no direction proves the problem unbounded. Give the integer variables bounds."
              : "The search can close its gap no further in double precision. Scale the data nearer to 1, or allow a larger relativeGap.");
      verdict = Status.NUMERICAL_ERROR;
    } else if (best != null && relaxation != null) {
      verdict = Status.UNBOUNDED;
    } else if (best != null) {
      finish(at, best);
    }
  }

  /**
   * Solves with the integers fixed. If the point owed its objective to violations, or refutes the
   * bound, the search is repeated with the tight tolerance.
   */
  private void finish(Parts at, Measurement best) {
    Box box = (Box) program.domain();
    Box fixed = new Box(box.lower().clone(), box.upper().clone());
    for (int j : program.integers()) {
      fixed.lower()[j] = best.x()[j];
      fixed.upper()[j] = best.x()[j];
    }
    Verifier verifier = verifierOf(new Program(program.objective(), program.constraints(), fixed));
    Subsolver.Ending ending = new Subsolver(task, route::openFixed).run(verifier, best.x().clone());
    boolean solved = ending.status() == Status.OPTIMAL;
    Measurement last = verifier.measure(ending.point());
    last = solved && !at.form.isLinear() ? Polish.of(verifier, last) : last;
    boolean disputed =
        solved
            ? !at.answers.proves(last, bound)
            : !at.answers.proves(best, bound)
                || (ending.status() == Status.INFEASIBLE && best.violation() > 0);
    if (solved
        && last.feasible()
        && (!disputed || !strict || last.objective() < best.objective())) {
      at.answers.forget();
      at.answers.offer(last.x());
    } else if (disputed && !strict && ending.status() == Status.INFEASIBLE) {
      at.answers.forget();
    }
    if (disputed && !strict) {
      strict = true;
      bound = program.objective().floor();
      return;
    }
    fixedBound = solved ? verifier.bound(last) : null;
    verdict = Status.OPTIMAL;
  }

  /** Continuous problems keep their usual six digits. */
  private Verifier verifierOf(Program other) {
    Tolerance own = task.verifier().tolerance();
    return new Verifier(
        other,
        new Tolerance(
            own.absoluteGap() / 10,
            Math.min(own.relativeGap() / 10, Tolerance.DEFAULT.relativeGap()),
            own.violation(),
            own.scaledGap(),
            own.scaledViolation()));
  }

  /** Where the relaxation is infeasible too, it gives a proof and a conflict. */
  private void explainInfeasibility() {
    Verifier verifier = verifierOf(program.relaxed());
    Subsolver.Ending ending = continuous.run(verifier, task.start().clone());
    relaxation = ending.status() == Status.INFEASIBLE ? verifier : null;
    conflictPoint = relaxation == null ? null : ending.point();
    verdict = Status.INFEASIBLE;
  }

  /**
   * Whether the relaxation has a ray that whole numbers can follow, or is infeasible. With linear
   * rows any ray will do (Meyer, 1974). Along a cone's edge it must itself be whole.
   */
  private boolean seekRay(Parts at) {
    raySought = true;
    Verifier verifier = verifierOf(program.relaxed());
    Status status = continuous.run(verifier, task.start().clone()).status();
    double[] ray = verifier.ray();
    if (status == Status.UNBOUNDED && !at.form.isLinear()) {
      verifier = verifierOf(program.relaxed());
      status = ray != null && verifier.offerRay(whole(ray)) ? status : Status.NUMERICAL_ERROR;
    }
    relaxation = status == Status.UNBOUNDED || status == Status.INFEASIBLE ? verifier : null;
    return relaxation != null;
  }

  private double[] whole(double[] ray) {
    double longest = Vectors.maxAbs(Vectors.pick(ray, program.integers()));
    double[] own = ray.clone();
    Vectors.scale(
        longest > 1e-9 * Vectors.maxAbs(ray) ? RAY_LENGTH / longest : 1 / Vectors.maxAbs(ray), own);
    Arrays.stream(program.integers()).forEach(j -> own[j] = Math.rint(own[j]));
    return own;
  }

  private double bound() {
    return search == null ? bound : search.bound();
  }

  @Override
  public Standing standing() {
    Measurement best = parts == null ? null : parts.answers.best();
    return new Standing(
        point().clone(),
        best == null ? Double.POSITIVE_INFINITY : best.objective(),
        best == null ? Double.NaN : best.violation(),
        parts == null ? null : parts.answers.bound(bound(), null),
        List.of(),
        steps,
        warnings);
  }

  @Override
  public double[] point() {
    Measurement best = parts == null ? null : parts.answers.best();
    return best != null ? best.x() : conflictPoint != null ? conflictPoint : start;
  }

  @Override
  public Verdict conclude(Verifier verifier, Measurement answer, @Nullable Status asked) {
    if (relaxation != null && (asked == Status.INFEASIBLE || asked == Status.UNBOUNDED)) {
      return relaxation.conclude(answer, asked);
    }
    SearchVerifier answers = parts == null ? new SearchVerifier(verifier, 0) : parts.answers;
    return answers.conclude(answer, asked, bound(), fixedBound);
  }

  @Override
  public @Nullable Status verdict() {
    return verdict;
  }

  @Override
  public boolean polishable() {
    return false;
  }

  @Override
  public String engine() {
    return IntegerRoute.METHOD;
  }

  @Override
  public List<String> route() {
    return parts == null || parts.form.isLinear()
        ? List.of(MatrixForm.NAME, "branch and cut")
        : List.of(MatrixForm.NAME, "outer approximation", "branch and cut");
  }

  @Override
  public void close() {
    if (search != null) {
      search.close();
      search = null;
    }
  }
}
