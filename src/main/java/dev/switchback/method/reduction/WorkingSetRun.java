package dev.switchback.method.reduction;

import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.StageRun;
import dev.switchback.method.engine.Task;
import dev.switchback.verify.duality.Multipliers;
import java.util.List;
import java.util.function.Function;

/** The one working-set loop: reduce, solve, invert, price and grow. */
public final class WorkingSetRun extends StageRun {
  /** The share of the gap allowed that a reduced program may use. */
  private static final double GAP_SHARE = 0.4;

  private static final int MOST_ROUNDS = 10;

  private final WorkingSets sets;
  private final Subsolver solver;
  private List<String> reductions = List.of();
  private boolean chosen;
  private int rounds;

  /** It owns the sets, and solves each reduced program by the engine. */
  public WorkingSetRun(Task task, WorkingSets sets, Function<Task, EngineRun> engine) {
    super(task);
    this.sets = sets;
    solver = new Subsolver(task, engine);
  }

  @Override
  protected boolean advance() {
    if (!chosen) {
      WorkingSets.Choice choice = sets.choose();
      chosen = choice == WorkingSets.Choice.MADE;
      return choice != WorkingSets.Choice.FAILED || restart();
    }
    return (round() && ++rounds < MOST_ROUNDS) || isProved() || restart();
  }

  /** Says whether larger sets are left to try. */
  private boolean round() {
    try (Chain reduced = sets.reduce()) {
      if (reduced == null) {
        return false;
      }
      reductions = reduced.names();
      Subsolver.Answer answer =
          solver.solve(
              reduced.program(), solver.tolerance(GAP_SHARE), reduced.forward(sets.point()));
      if (answer == null) {
        return sets.widen(solver.foundUnbounded());
      }
      double[] point = reduced.invertPoint(answer.point());
      Multipliers priced = sets.price(point, reduced.invert(answer.multipliers()));
      return (priced == null || !offer(point, priced)) && sets.grow(answer.point());
    }
  }

  private boolean restart() {
    chosen = false;
    rounds = 0;
    return sets.restart();
  }

  @Override
  public List<String> route() {
    return solver.routeAfter(reductions);
  }

  @Override
  protected double[] current() {
    return sets.point();
  }

  @Override
  public void close() {
    sets.close();
  }
}
