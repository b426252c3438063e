package dev.switchback.bench.comparison;

import de.bwaldvogel.liblinear.Feature;
import de.bwaldvogel.liblinear.FeatureNode;
import de.bwaldvogel.liblinear.Linear;
import de.bwaldvogel.liblinear.Model;
import de.bwaldvogel.liblinear.Parameter;
import de.bwaldvogel.liblinear.Problem;
import de.bwaldvogel.liblinear.SolverType;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Supplier;

/** liblinear's dual coordinate descent. Building its rows is not timed. */
final class Liblinear {
  private static final double TIGHT = 1e-3;

  /** Finds the optimum that the other answers are measured from. */
  static final TimedSolver<Svm> REFERENCE =
      new TimedSolver<>(
          "liblinear, tight",
          svm -> {
            Liblinear solver = new Liblinear(svm);
            return () -> solver.train(TIGHT);
          });

  private final Problem problem = new Problem();
  private final double cost;

  private Liblinear(Svm svm) {
    Linear.disableDebugOutput();
    Sample sample = svm.sample();
    cost = 1 / (svm.lambda() * sample.rows());
    problem.l = sample.rows();
    problem.n = sample.columns();
    problem.bias = -1;
    problem.y = sample.targets();
    problem.x = new Feature[sample.rows()][];
    for (int i = 0; i < sample.rows(); i++) {
      int row = i;
      problem.x[i] = new Feature[sample.values()[i].length];
      Arrays.setAll(
          problem.x[i], k -> new FeatureNode(sample.column(row, k) + 1, sample.values()[row][k]));
    }
  }

  /**
   * Its tolerance says nothing of the objective, so it is given, in hindsight, the loosest one that
   * comes within the gap.
   */
  static TimedSolver<Svm> within(double gap) {
    return new TimedSolver<>("liblinear", svm -> loosest(svm, gap));
  }

  private static Supplier<Answer> loosest(Svm svm, double gap) {
    Liblinear solver = new Liblinear(svm);
    double enough = (1 + gap) * svm.objective(solver.train(TIGHT).point().get());
    double tolerance = 4;
    while (svm.objective(solver.train(tolerance).point().get()) > enough) {
      tolerance = Math.max(TIGHT, tolerance / Math.sqrt(2));
    }
    double chosen = tolerance;
    return () -> solver.train(chosen);
  }

  private Answer train(double tolerance) {
    Parameter parameter = new Parameter(SolverType.L2R_L1LOSS_SVC_DUAL, cost, 1_000_000, tolerance);
    parameter.setRandom(new Random(1));
    Model model = Linear.train(problem, parameter);
    int sign = model.getLabels()[0];
    return Answer.at(
        () -> Arrays.stream(model.getFeatureWeights()).map(w -> sign * w).toArray(),
        "eps %.2g".formatted(tolerance));
  }
}
