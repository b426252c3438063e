package dev.switchback.method.splitting;

import dev.switchback.function.SquaredLoss;
import dev.switchback.function.spectral.NegativeLogDeterminant;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Matrix;
import dev.switchback.method.Program;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Route;
import dev.switchback.method.engine.Task;
import dev.switchback.method.engine.Workload;
import org.jspecify.annotations.Nullable;

/**
 * The splitting method, as a shortcut of the route table. It runs on any conic program, but offers
 * itself only where a large matrix makes its rival dearer. It gives way within about the time that
 * the rival needs.
 */
public record SplittingRoute(Route rival) implements Route {
  private static final int LEAST_ORDER = 20;

  /** Typical steps where the objective curves in every variable, and where it does not. */
  private static final double CURVED_STEPS = 150;

  private static final double FLAT_STEPS = 1200;

  /**
   * Without curvature it needs few steps or very many, so it gets this share of its rival's time.
   */
  private static final double FLAT_SHARE = 0.25;

  /** Factorisations in a typical run. */
  private static final double FACTORS = 4;

  /** A run on any program that has no oracle. */
  public static EngineRun open(Task task, long mostSteps) {
    return new SplittingRun(task, mostSteps);
  }

  @Override
  public @Nullable Candidate candidate(Program program) {
    Workload workload = new Workload(program);
    if (workload.spectra().stream().allMatch(spectrum -> spectrum.order() < LEAST_ORDER)) {
      return null;
    }
    double step = Machine.UNKNOWN / 2 * program.dimension();
    double factor = 0;
    for (Workload.Block block : workload.blocks()) {
      Matrix matrix = block.matrix();
      double entries = (double) matrix.entries();
      double side =
          Math.min(Math.min(matrix.rows(), matrix.columns()), entries / matrix.rows() * 8);
      step += Machine.UNKNOWN / 2 * matrix.rows();
      step += 2 * (block.dense() ? Machine.DENSE_ENTRY : Machine.SPARSE_ENTRY) * entries;
      factor += Machine.FLOP * side * (entries + side * side / 3);
    }
    for (Workload.Spectrum spectrum : workload.spectra()) {
      double n =
          spectrum.order() / (spectrum.function() instanceof NegativeLogDeterminant ? 2. : 1);
      step += spectrum.count() * Machine.FLOP * n * n * (1500 + 8 * n);
    }
    boolean curved = isCurved(program);
    double steps = curved ? CURVED_STEPS : FLAT_STEPS;
    double seconds = Machine.SET_UP + FACTORS * factor + steps * step;
    Candidate other = rival.candidate(program);
    if (other == null || other.seconds() <= seconds) {
      return null;
    }
    long mostSteps = (long) ((curved ? 1 : FLAT_SHARE) * (steps + other.seconds() / step));
    return new Candidate(seconds, (task, patience) -> open(task, mostSteps));
  }

  /** Whether the objective has about as many curved rows as there are variables. */
  private static boolean isCurved(Program program) {
    long rows = 0;
    for (Piece piece : Piece.of(program.objective(), program.dimension())) {
      Shape shape = piece.shape();
      if (shape instanceof Shape.Losses losses && losses.loss() instanceof SquaredLoss) {
        rows += losses.rows().count();
      } else if (shape instanceof Shape.Quadratic quadratic) {
        rows += quadratic.matrix().rows();
      } else if (shape instanceof Shape.Spectral spectral && !spectral.function().homogeneous()) {
        rows += spectral.matrix().rows() / 2;
      }
    }
    return 2 * rows >= program.dimension();
  }
}
