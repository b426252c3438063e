package dev.switchback.problem.request;

import dev.switchback.formula.array.Meter;
import dev.switchback.method.Status;
import dev.switchback.model.Model;
import dev.switchback.model.Objectives;
import dev.switchback.model.data.Loader;
import dev.switchback.model.report.NamedArray;
import dev.switchback.model.report.Presentation;
import dev.switchback.problem.ResultJson;
import dev.switchback.problem.fault.Faults;
import dev.switchback.problem.objective.Denominator;
import dev.switchback.problem.objective.Priorities;
import dev.switchback.problem.objective.Solves;
import dev.switchback.problem.result.Loosening;
import dev.switchback.problem.result.MappedMonitor;
import dev.switchback.problem.result.Presenter;
import dev.switchback.problem.result.SweepResults;
import dev.switchback.solve.Limits;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Plan;
import dev.switchback.solve.Problem;
import dev.switchback.solve.Progress;
import dev.switchback.solve.Result;
import dev.switchback.solve.RunLog;
import dev.switchback.solve.Solution;
import dev.switchback.solve.Solver;
import dev.switchback.verify.data.MatrixMemo;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Solves a model of formulas: once, or for each run of its sweep over the same loaded data. */
final class FormulaRuns implements LoadedRequest {
  /** The time to look for a negative denominator before a job is made. The job looks again. */
  private static final double CHECK_SECONDS = 2;

  private final FormulaRequest request;
  private final Loader loader;
  private final MatrixMemo memo;
  private final Problem first;
  private final Presenter firstPresenter;

  /** The last optimal point, auxiliary variables included, from which the next run starts. */
  private double @Nullable [] optimum;

  FormulaRuns(FormulaRequest request, Loader loader, Problem first) {
    this.request = request;
    this.loader = loader;
    this.first = first;
    memo = new MatrixMemo(request.compiler().patterns());
    firstPresenter = presenter(request.first());
  }

  @Override
  public Problem problem() {
    return first;
  }

  @Override
  public int variableCount() {
    return request.first().declared();
  }

  @Override
  public @Nullable List<String> variables() {
    return firstPresenter.names();
  }

  @Override
  public List<NamedArray> values() {
    Model model = request.first();
    return Objects.requireNonNull(model.presentation())
        .read(new double[model.dimension()], null, null, null)
        .values();
  }

  @Override
  public List<String> warnings() {
    return warnings(firstPresenter);
  }

  private List<String> warnings(Presenter presenter) {
    return Stream.concat(request.warnings().stream(), presenter.warnings().stream()).toList();
  }

  @Override
  public Solution solve(Plan plan, Monitor monitor) {
    request.compiler().accept(monitor::cancelled);
    return request.sweep().isEmpty()
        ? firstRun(plan, null, monitor, UnaryOperator.identity())
        : sweep(plan, monitor);
  }

  private Solution sweep(Plan plan, Monitor monitor) {
    RunLog log = monitor.runLog();
    SweepResults results =
        new SweepResults(
            request.sweep().runs(), log.ended().stream().map(ResultJson::read).toList());
    List<Progress> trace = List.of();
    while (results.goesOn()) {
      Map<String, Double> parameters = request.sweep().at(results.count());
      Solution solution;
      try {
        solution =
            results.count() == 0
                ? firstRun(plan, parameters, monitor, results.overall())
                : laterRun(parameters, results, monitor);
      } catch (Meter.Stopped e) {
        if (results.count() == 0) {
          throw e;
        }
        return new Solution(
            results.summary().edited(result -> result.limit = Result.Limit.CANCELLED), trace);
      }
      trace = solution.trace();
      results.add(solution.result());
      if (solution.result().limit() != Result.Limit.CANCELLED) {
        log.add(ResultJson.write(solution.result()));
      }
    }
    return new Solution(results.summary(), trace);
  }

  private Solution laterRun(Map<String, Double> parameters, SweepResults results, Monitor monitor) {
    loader.releaseUnused();
    Model model = request.compiler().model(parameters);
    Problem loaded =
        request
            .compiler()
            .explaining(parameters, () -> request.settings().load(model, loader, new Faults()));
    // The paper's methods keep their start, since Θ² is measured from it.
    boolean warm =
        optimum != null
            && optimum.length == model.dimension()
            && !request.settings().mirrorDescent();
    if (warm) {
      // Other data may have moved the bounds, and the user gave no start to be warned of.
      optimum = Objects.requireNonNull(optimum).clone();
      loaded.program().domain().project(optimum);
    }
    Limits limits = loaded.limits();
    Problem problem =
        new Problem(
            loaded.program(),
            loaded.variables(),
            loaded.method(),
            loaded.reference(),
            loaded.accuracy(),
            warm ? optimum : loaded.start(),
            new Limits(Math.max(0, limits.seconds() - results.seconds()), limits.iterations()));
    return Sweep.naming(
        parameters,
        () ->
            objectives() == null
                ? run(
                    Settings.plan(problem),
                    presenter(model),
                    parameters,
                    monitor,
                    results.overall())
                : staged(problem, parameters, monitor, results.overall()));
  }

  private Solution firstRun(
      Plan plan,
      @Nullable Map<String, Double> parameters,
      Monitor monitor,
      UnaryOperator<Progress> overall) {
    return objectives() == null
        ? run(plan, firstPresenter, parameters, monitor, overall)
        : staged(first, parameters, monitor, overall);
  }

  /** Those of the run that was compiled last. */
  private @Nullable Objectives objectives() {
    return request.compiler().formulation().objectives();
  }

  @Override
  public @Nullable Presentation presentation() {
    return request.first().presentation();
  }

  @Override
  public boolean isStaged() {
    return objectives() != null;
  }

  private Solution staged(
      Problem settings,
      @Nullable Map<String, Double> parameters,
      Monitor monitor,
      UnaryOperator<Progress> overall) {
    MappedMonitor mapped = new MappedMonitor(monitor, overall);
    Solution solved = Priorities.solve(solves(settings, loader, parameters, mapped));
    optimum = null;
    return new Solution(solved.result(), mapped.mapped(solved.trace()));
  }

  private Solves solves(
      Problem settings, Loader from, @Nullable Map<String, Double> parameters, Monitor monitor) {
    return new Solves(
        Objects.requireNonNull(objectives()),
        model -> {
          Problem problem = request.settings().load(model, from, new Faults());
          from.releaseUnused();
          return problem;
        },
        (model, problem, watcher) ->
            run(
                Settings.plan(problem),
                presenter(model),
                parameters,
                watcher,
                UnaryOperator.identity()),
        settings,
        monitor);
  }

  /** Refuses a ratio whose denominator is soon found to change its sign, in one of these runs. */
  void checkDenominators(List<Map<String, Double>> runs) {
    long began = System.nanoTime();
    for (Map<String, Double> run : runs) {
      double left = CHECK_SECONDS - (System.nanoTime() - began) / 1e9;
      if (left > 0) {
        if (!request.sweep().isEmpty()) {
          request.compiler().model(run);
        }
        Problem settings =
            new Problem(
                first.program(),
                first.variables(),
                first.method(),
                first.reference(),
                first.accuracy(),
                null,
                new Limits(left, Long.MAX_VALUE));
        Sweep.naming(run, () -> checked(settings));
      }
    }
    if (!runs.isEmpty() && !request.sweep().isEmpty()) {
      request.compiler().model(request.sweep().at(0));
    }
  }

  private Problem checked(Problem settings) {
    try (Loader own = new Loader()) {
      Denominator.check(solves(settings, own, null, Monitor.NONE));
      return settings;
    }
  }

  private Solution run(
      Plan plan,
      Presenter presenter,
      @Nullable Map<String, Double> parameters,
      Monitor monitor,
      UnaryOperator<Progress> overall) {
    MappedMonitor mapped =
        new MappedMonitor(monitor, moment -> overall.apply(presenter.progress(moment)));
    Solution solved = present(plan, presenter, parameters, mapped);
    // The paper's methods run once, with the constants that their guarantee is for.
    boolean confirms =
        solved.result().status() == Status.OPTIMAL
            && plan.problem().program().dimension() > solved.result().x().length
            && !request.settings().mirrorDescent();
    return confirms
        ? AuxiliarySlack.confirm(
            solved,
            plan.problem(),
            exact -> present(Settings.plan(exact), presenter, parameters, mapped))
        : solved;
  }

  private Solution present(
      Plan plan,
      Presenter presenter,
      @Nullable Map<String, Double> parameters,
      MappedMonitor mapped) {
    Solution solved = Solver.solve(plan, mapped, memo);
    if (solved.result().status() == Status.OPTIMAL) {
      optimum = solved.result().x();
    }
    Result result = Loosening.of(plan.problem(), solved.result(), presenter::isAuxiliary, mapped);
    return new Solution(
        presenter.result(result, parameters).withWarnings(warnings(presenter)),
        mapped.mapped(solved.trace()));
  }

  private static Presenter presenter(Model model) {
    return new Presenter(model, Objects.requireNonNull(model.presentation()));
  }

  @Override
  public void close() {
    request.close();
  }
}
