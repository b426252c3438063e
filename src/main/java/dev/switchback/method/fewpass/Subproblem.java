package dev.switchback.method.fewpass;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.MaxTerm;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.engine.Engine;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Task;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A small program after an engine has run on it.
 *
 * @param status as the engine ended; the verifier holds what was proved
 * @param point where it ended
 * @param engine the name of the one that gave the answer
 */
record Subproblem(
    Status status, Measurement point, Verifier verifier, String engine, List<String> warnings) {
  /** No engine can be asked for a smaller relative gap. */
  private static final double LEAST_GAP = 1e-13;

  /** Builds a program whose matrices go to the owner. */
  interface Builder {
    Program build(Consumer<Matrix> owner);
  }

  /**
   * Solves a program, from the task's start.
   *
   * @throws CancellationException if the task is interrupted
   */
  static Subproblem solve(Engine engine, Task task, Tolerance tolerance, Builder builder) {
    return solve(engine, task, owner -> new Verifier(builder.build(owner), tolerance));
  }

  /** Solves the relaxation that the task's verifier builds at x, and offers it what that proves. */
  static Subproblem relax(Engine engine, Task task, Tolerance tolerance, double[] x) {
    return solve(engine, task, owner -> task.verifier().ofMinorants(x, tolerance, owner));
  }

  private static Subproblem solve(
      Engine engine, Task task, Function<Consumer<Matrix>, Verifier> builder) {
    List<Matrix> matrices = new ArrayList<>();
    try {
      Verifier verifier = builder.apply(matrices::add);
      try (EngineRun run =
          engine.open(
              new Task(verifier, task.start().clone(), task.interrupted(), task.memory()))) {
        while (run.verdict() == null) {
          if (task.interrupted().getAsBoolean()) {
            throw new CancellationException();
          }
          run.step();
        }
        task.verifier().offer(verifier);
        Standing standing = run.standing();
        double[] x = Vectors.isFinite(standing.x()) ? standing.x() : task.start();
        return new Subproblem(
            Objects.requireNonNull(run.verdict()),
            verifier.measure(x),
            verifier,
            run.engine(),
            standing.warnings());
      }
    } finally {
      matrices.forEach(Matrix::close);
    }
  }

  /** The tolerance with its gap and its violation multiplied by these factors. */
  static Tolerance tighter(Tolerance given, double gapFactor, double violationFactor) {
    return new Tolerance(
        gapFactor * given.absoluteGap(),
        Math.max(gapFactor * given.relativeGap(), Math.min(given.relativeGap(), LEAST_GAP)),
        violationFactor * given.violation(),
        given.scaledGap(),
        given.scaledViolation());
  }

  /** Whether its point is no guide, because the program has none or none that is least. */
  boolean failed() {
    return status == Status.INFEASIBLE
        || status == Status.UNBOUNDED
        || !Double.isFinite(point.objective());
  }

  /**
   * How far another point is from this answer: in the objective, and in violations at their prices.
   */
  double distanceOf(Measurement other) {
    Bound bound = verifier.widestBound(point.x());
    double distance = Math.abs(other.objective() - point.objective());
    List<Constraint> constraints = verifier.program().constraints();
    for (int k = 0; bound != null && k < constraints.size(); k++) {
      for (int i = 0; i < other.values()[k].length; i++) {
        distance +=
            Math.max(0, constraints.get(k).excess(i, other.values()[k][i]))
                * Math.abs(bound.multipliers()[k][i]);
      }
    }
    return distance;
  }

  /** The program of making the largest excess of any convex constraint least, under the others. */
  static Program leastViolation(Program program) {
    double[] zeros = new double[program.dimension()];
    List<Term> excesses = new ArrayList<>(List.of(new LinearTerm(zeros, 0)));
    List<Constraint> others = new ArrayList<>();
    for (Constraint constraint : program.constraints()) {
      if (constraint instanceof ConvexConstraint convex) {
        excesses.add(new SumTerm(List.of(convex.term(), new LinearTerm(zeros, -convex.atMost()))));
      } else {
        others.add(constraint);
      }
    }
    return new Program(new MaxTerm(excesses), others, program.domain());
  }
}
