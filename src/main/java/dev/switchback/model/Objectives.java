package dev.switchback.model;

import dev.switchback.problem.fault.Origin;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The objectives of a model that takes several solves: priorities in order, or a ratio. Each is
 * seen as offset + p/q, to be minimised, with p convex and q at least 0. Without a ratio, q is 1.
 */
public interface Objectives {
  List<Objective> list();

  /** The model that minimises one blend, with each of the others at most 0. */
  Model model(Blend minimized, List<Blend> held);

  /** As large a model as any of the solves has. */
  default Model largest() {
    List<Blend> blends =
        IntStream.range(0, list().size()).mapToObj(k -> typical(list(), k)).toList();
    return model(blends.get(blends.size() - 1), blends.subList(0, blends.size() - 1));
  }

  /** Each objective's p and q at a point of the declared variables, from the user's formulas. */
  List<Fraction> at(double[] x);

  /**
   * One line that minimises or maximises.
   *
   * @param ratio null unless it is one
   */
  record Objective(Origin origin, boolean maximize, @Nullable Ratio ratio) {
    /** From a value that is minimised to the user's, and back. */
    public double signed(double value) {
      return maximize ? 0.0 - value : value;
    }
  }

  /**
   * What is known of a ratio. It is at most t where p + (offset − t)·q ≤ 0. That is convex for t ≤
   * offset if q is convex, and for t ≥ offset if q is concave.
   *
   * @param denominator its text
   * @param signKnown whether the rules or the bounds show that q is at least 0
   */
  record Ratio(
      double offset, boolean convex, boolean concave, String denominator, boolean signKnown) {}

  /** The numerator p and the denominator q. */
  record Fraction(double p, double q) {}

  /** ofP·p + ofQ·q + constant, of the objective at a position. It must be convex. */
  record Blend(int objective, double ofP, double ofQ, double constant) {
    public double at(Fraction value) {
      return (ofP == 0 ? 0 : ofP * value.p()) + (ofQ == 0 ? 0 : ofQ * value.q()) + constant;
    }
  }

  /** A blend with all that the objective's solves hold, for its size and its faults. */
  static Blend typical(List<Objective> objectives, int at) {
    Ratio ratio = objectives.get(at).ratio();
    return new Blend(at, 1, ratio == null ? 0 : ratio.convex() ? 1 : -1, 0);
  }
}
