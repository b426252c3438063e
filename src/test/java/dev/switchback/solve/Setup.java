package dev.switchback.solve;

import dev.switchback.method.Program;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemDraft;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.SizeLimits;
import java.nio.charset.StandardCharsets;

/** Settings for a test, with every field left out until it is set. */
public final class Setup {
  MethodType type;
  double epsilon;
  double delta;
  Double thetaSquared;
  Double objectiveLipschitz;
  double[] constraintLipschitz;
  Double objectiveStep;
  Double constraintStep;
  Double exponent;
  Integer batchSize;
  Long seed;
  MethodSettings.ConstraintRule rule;
  MethodSettings.Stop stop;
  ReferenceSettings reference = ReferenceSettings.AUTO;
  double[] start;
  Limits limits = Limits.DEFAULT;

  Setup(MethodType type, double epsilon) {
    this.type = type;
    this.epsilon = epsilon;
  }

  /** A run that only the limit on its steps can end. */
  public static Setup endless(MethodType type, long steps) {
    Setup setup = limited(type, 1e-4, steps);
    setup.stop = MethodSettings.Stop.THEOREM;
    return setup;
  }

  public static Setup limited(MethodType type, double epsilon, long steps) {
    Setup setup = new Setup(type, epsilon);
    setup.limits = new Limits(Limits.DEFAULT.seconds(), steps);
    return setup;
  }

  Problem problem(Program program) {
    MethodSettings method =
        new MethodSettings(
            type,
            objectiveLipschitz,
            constraintLipschitz,
            thetaSquared,
            rule,
            stop,
            objectiveStep,
            constraintStep,
            exponent,
            batchSize,
            seed,
            null);
    Accuracy accuracy = new Accuracy(epsilon, delta, null, null);
    return new Problem(program, null, method, reference, accuracy, start, limits);
  }

  public Plan plan(Program program) {
    return Planner.plan(problem(program));
  }

  Result solve(Program program) {
    return Solver.solve(plan(program), Monitor.NONE).result();
  }

  /** Opens a problem written in JSON, with single quotes. */
  static OpenProblem open(String json) {
    return read(json).open();
  }

  static OpenProblem openStudy(String json) {
    return read(json).openStudy();
  }

  private static ProblemDraft read(String json) {
    byte[] bytes = json.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
    return new ProblemReader(SizeLimits.DEFAULT).read(bytes, Datasets.NONE);
  }

  static Result solve(String json) {
    try (OpenProblem problem = open(json)) {
      return Solver.solve(problem.plan(), Monitor.NONE).result();
    }
  }
}
