package dev.switchback.method.newton.step;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.newton.objective.Penalty;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Chooses the variables that a model may move: the free ones, and those at a bound or kink whose
 * optimality condition fails or nearly fails. The rule is a heuristic. Every pass checks all
 * variables.
 */
public final class WorkingSet {
  /**
   * A variable joins if it would move under a gradient this much larger, and stays under the next.
   */
  private static final double JOINS = 1.15;

  private static final double STAYS = 1.4;

  private WorkingSet() {}

  /** Whether a variable outside the set can lower the objective. */
  public static boolean isViolated(
      int[] variables, Penalty penalty, double[] x, double[] gradient) {
    if (variables.length == x.length) {
      return false;
    }
    double[] residuals = penalty.residuals(x, gradient);
    for (int j : variables) {
      residuals[j] = 0;
    }
    return Vectors.maxAbs(residuals) > 0;
  }

  /**
   * The next set. It gains up to {@code least} variables, or as many as are free if that is more.
   */
  public static int[] next(
      int[] current, int least, Penalty penalty, double[] x, double[] gradient) {
    boolean[] chosen = penalty.free(x);
    int free = count(chosen);
    double[] staying = scores(STAYS, penalty, x, gradient);
    for (int j : current) {
      chosen[j] |= staying[j] > 0;
    }
    return joined(chosen, Math.max(least, free), JOINS, penalty, x, gradient);
  }

  private static int count(boolean[] marks) {
    return (int) IntStream.range(0, marks.length).filter(j -> marks[j]).count();
  }

  /** The same set with up to {@code least} more variables, or a third more. */
  public static int[] grown(
      int[] current, int least, Penalty penalty, double[] x, double[] gradient) {
    boolean[] chosen = new boolean[x.length];
    Arrays.stream(current).forEach(j -> chosen[j] = true);
    return joined(chosen, Math.max(least, current.length / 3), JOINS, penalty, x, gradient);
  }

  private static int[] joined(
      boolean[] chosen, int room, double factor, Penalty penalty, double[] x, double[] gradient) {
    double[] joining = scores(factor, penalty, x, gradient);
    double[] violations = scores(1, penalty, x, gradient);
    for (int j = 0; j < x.length; j++) {
      // Violators rank above all others, so the set always gains one if there is any.
      joining[j] = chosen[j] ? 0 : violations[j] > 0 ? violations[j] : -1 / joining[j];
    }
    int[] candidates =
        IntStream.range(0, x.length)
            .filter(j -> joining[j] != 0 && joining[j] > Double.NEGATIVE_INFINITY)
            .toArray();
    double[] ranked = Vectors.pick(joining, candidates);
    Arrays.sort(ranked);
    double threshold =
        ranked.length > room ? ranked[ranked.length - room] : Double.NEGATIVE_INFINITY;
    for (int j : candidates) {
      chosen[j] = joining[j] >= threshold;
    }
    return withWholeGroups(chosen, penalty);
  }

  /** The chosen variables, and the others of their groups. */
  public static int[] withWholeGroups(boolean[] chosen, Penalty penalty) {
    for (int[] group : penalty.groups()) {
      boolean any = Arrays.stream(group).anyMatch(j -> chosen[j]);
      Arrays.stream(group).forEach(j -> chosen[j] = any);
    }
    return IntStream.range(0, chosen.length).filter(j -> chosen[j]).toArray();
  }

  /**
   * How far each variable is from optimal under a multiple of the gradient, against its penalty.
   */
  private static double[] scores(double factor, Penalty penalty, double[] x, double[] gradient) {
    double[] scaled = gradient.clone();
    Vectors.scale(factor, scaled);
    double[] scores = penalty.residuals(x, scaled);
    for (int j = 0; j < scores.length; j++) {
      double width = penalty.right()[j] - penalty.left()[j];
      scores[j] = Math.abs(scores[j]) / (width > 0 && penalty.groupOf()[j] < 0 ? width : 1);
    }
    for (int g = 0; g < penalty.groups().length; g++) {
      double score = penalty.norm(g, scores) / penalty.groupWeights()[g];
      for (int j : penalty.groups()[g]) {
        scores[j] = score;
      }
    }
    return scores;
  }
}
