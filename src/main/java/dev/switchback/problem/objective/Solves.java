package dev.switchback.problem.objective;

import dev.switchback.method.Status;
import dev.switchback.model.Model;
import dev.switchback.model.Objectives;
import dev.switchback.model.Objectives.Blend;
import dev.switchback.model.Objectives.Fraction;
import dev.switchback.model.Objectives.Objective;
import dev.switchback.problem.Memory;
import dev.switchback.solve.Accuracy;
import dev.switchback.solve.Limits;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Problem;
import dev.switchback.solve.Progress;
import dev.switchback.solve.Result;
import dev.switchback.solve.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The solves of one run, which share its limits and make one history. */
public final class Solves {
  private final Objectives objectives;
  private final Function<Model, Problem> loader;
  private final Runner runner;
  private final Problem settings;
  private final Monitor monitor;
  private final long began = System.nanoTime();
  private final List<Progress> trace = new ArrayList<>();
  private Memory granted = Memory.NONE;
  private @Nullable Stage last;
  private long iterations;
  private long productiveSteps;
  private double fraction;

  /** Solves a loaded model once, and answers in the user's terms. */
  @FunctionalInterface
  public interface Runner {
    Solution run(Model model, Problem problem, Monitor monitor);
  }

  /**
   * @param settings has the accuracy, and the limits of all the solves together
   */
  public Solves(
      Objectives objectives,
      Function<Model, Problem> loader,
      Runner runner,
      Problem settings,
      Monitor monitor) {
    this.objectives = objectives;
    this.loader = loader;
    this.runner = runner;
    this.settings = settings;
    this.monitor = monitor;
  }

  List<Objective> objectives() {
    return objectives.list();
  }

  Accuracy accuracy() {
    return settings.accuracy();
  }

  Stage solve(Blend minimized, List<Blend> held, Accuracy accuracy) {
    Model model;
    Problem loaded;
    try {
      model = objectives.model(minimized, held);
      loaded = loader.apply(model);
    } catch (CancellationException e) {
      if (last == null) {
        throw e;
      }
      Result stopped =
          last.result()
              .edited(
                  result -> {
                    result.status = Status.LIMIT_REACHED;
                    result.limit = Result.Limit.CANCELLED;
                  });
      last = new Stage(stopped, last.fractions(), Double.NaN, Double.NEGATIVE_INFINITY);
      return last;
    }
    Limits left =
        new Limits(
            Math.max(0, settings.limits().seconds() - seconds()),
            Math.max(0, settings.limits().iterations() - iterations));
    Problem problem =
        new Problem(
            loaded.program(),
            loaded.variables(),
            loaded.method(),
            loaded.reference(),
            accuracy,
            loaded.start(),
            left);
    Watcher watcher = new Watcher(minimized);
    Solution solution = runner.run(model, problem, watcher);
    Result result = solution.result();
    // Of the earlier solves, the history keeps each one's end.
    List<Progress> own = solution.trace();
    own.stream().skip(Math.max(0, own.size() - 1)).map(watcher::overall).forEach(trace::add);
    iterations += result.iterations();
    productiveSteps += result.productiveSteps();
    Objective objective = objectives().get(minimized.objective());
    Double bound = objective.maximize() ? result.upperBound() : result.lowerBound();
    List<Fraction> fractions = objectives.at(result.x());
    last =
        new Stage(
            result,
            fractions,
            minimized.at(fractions.get(minimized.objective())),
            bound == null ? Double.NEGATIVE_INFINITY : objective.signed(bound));
    return last;
  }

  /** The result with the totals of all the solves, and the limit that ended the last. */
  Solution total(Result result) {
    Result.Limit limit =
        result.status() == Status.LIMIT_REACHED
            ? Objects.requireNonNull(last).result().limit()
            : null;
    return new Solution(
        result.withRuns(null, limit, iterations, productiveSteps, seconds(), result.warnings()),
        List.copyOf(trace));
  }

  private double seconds() {
    return (System.nanoTime() - began) / 1e9;
  }

  /** It keeps no checkpoint, since one solve's point and bound say nothing of another's. */
  private final class Watcher implements Monitor {
    private final Blend minimized;
    private final double start = seconds();
    private Memory asked = Memory.NONE;

    Watcher(Blend minimized) {
      this.minimized = minimized;
    }

    @Override
    public boolean cancelled() {
      return monitor.cancelled();
    }

    @Override
    public void progress(Progress moment, List<Progress> own) {
      monitor.progress(
          overall(moment), Stream.concat(trace.stream(), own.stream().map(this::overall)).toList());
    }

    /** A solve for a ratio bounds something else, and so shows no bound. */
    Progress overall(Progress moment) {
      boolean plain = objectives().get(minimized.objective()).ratio() == null;
      double share =
          (minimized.objective() + moment.fraction() * (plain ? 1 : 0.5)) / objectives().size();
      fraction = Math.max(fraction, share);
      return new Progress(
          iterations + moment.iteration(),
          start + moment.seconds(),
          fraction,
          minimized.ofP() == 0 ? null : moment.objective(),
          plain ? moment.lowerBound() : null,
          plain ? moment.gap() : null,
          moment.violation(),
          moment.x(),
          plain ? moment.upperBound() : null);
    }

    /** What an earlier solve was granted is free again. */
    @Override
    public boolean reserve(long heapBytes, long offHeapBytes) {
      Memory all = asked.plus(new Memory(heapBytes, offHeapBytes));
      Memory most = granted.max(all);
      if (!most.equals(granted)
          && !monitor.reserve(
              most.heapBytes() - granted.heapBytes(),
              most.offHeapBytes() - granted.offHeapBytes())) {
        return false;
      }
      asked = all;
      granted = most;
      return true;
    }
  }
}
