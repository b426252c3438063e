package dev.switchback.method.newton.band;

import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.parallel.Shards;
import dev.switchback.method.newton.step.LimitedMemoryBfgs;
import dev.switchback.method.newton.step.Resources;
import dev.switchback.method.newton.step.StepModel;

/** Minimises the augmented Lagrangian of one stage roughly, by L-BFGS with exact line searches. */
final class BandSearch implements AutoCloseable {
  /** A stage ends once its last steps gain this share of what its multipliers have moved by. */
  private static final double ENOUGH = 0.03;

  private static final int WINDOW = 3;
  private static final int MOST_STEPS = 80;

  /** Each stage starts with a new Gram matrix if that costs no more steps than this. */
  private static final double CHEAP_STEPS = 4;

  /** Otherwise one is formed once the steps since the last have cost so many times as much. */
  private static final double PATIENCE = 2;

  private final RoundedProgram program;
  private final Resources resources;
  private final BandModel model;
  private double sinceRefresh;
  private double spent;

  /** How a stage ended. */
  enum Outcome {
    SETTLED,
    UNSETTLED,
    DIVERGED
  }

  /**
   * @param eager whether to start with a Gram matrix, whatever it costs
   */
  BandSearch(RoundedProgram program, Resources resources, boolean eager) {
    this.program = program;
    this.resources = resources;
    model = new BandModel(program, resources);
    sinceRefresh = eager ? Double.MAX_VALUE : 0;
  }

  /** The estimated seconds of all stages so far. */
  double spent() {
    return spent;
  }

  Outcome run() {
    StepModel steps = new LimitedMemoryBfgs(model);
    double[] gradient = program.gradient();
    double[] gains = Vectors.filled(WINDOW, Double.POSITIVE_INFINITY);
    boolean fresh = false;
    for (int k = 0; k < MOST_STEPS; k++) {
      Shards.check(resources.interrupted());
      model.updateDiagonal();
      if (refreshIfDue(k)) {
        fresh = true;
        steps = new LimitedMemoryBfgs(model);
      }
      double[] direction = steps.minimise(program.x, gradient).direction();
      double slope = Vectors.dot(gradient, direction);
      double goal = ENOUGH * program.dualMove();
      // A Gram matrix of this stage predicts the gain well enough to save the last steps.
      if (slope >= 0 || (fresh && k > 0 && -slope * WINDOW / 2 < goal)) {
        return Outcome.SETTLED;
      }
      double length = Double.isNaN(slope) ? slope : program.search(direction, slope);
      if (Double.isNaN(length)) {
        return Outcome.DIVERGED;
      }
      double[] next = program.gradient();
      Vectors.subtract(next, gradient, gradient);
      Vectors.scale(length, direction);
      steps.update(direction, gradient);
      gradient = next;
      gains[k % WINDOW] = -length * slope / 2;
      if (Vectors.sum(gains) <= ENOUGH * program.dualMove()) {
        return Outcome.SETTLED;
      }
    }
    return Outcome.UNSETTLED;
  }

  /** Also counts the step that follows. */
  private boolean refreshIfDue(int step) {
    double cost = model.refreshSeconds();
    double seconds = program.stepSeconds() + model.stepSeconds();
    boolean due =
        (step == 0 && cost < CHEAP_STEPS * seconds)
            || (sinceRefresh > PATIENCE * cost && step % 4 == 0);
    if (due) {
      model.refresh();
    }
    sinceRefresh = (due ? 0 : sinceRefresh) + seconds;
    spent += (due ? cost : 0) + seconds;
    return due;
  }

  @Override
  public void close() {
    model.close();
  }
}
