package dev.switchback.solve.study;

import dev.switchback.method.Tape;
import dev.switchback.solve.Evaluation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A bounded number of a client's rounds, against which each new one is checked for convexity: no
 * round's cut may lie more than δ above another round's value.
 */
public final class ConvexityCheck {
  private static final int MOST_ROUNDS = 256;
  private static final int LEAST_ROUNDS = 4;
  private static final int MOST_NUMBERS = 1 << 16;
  private static final int MOST_WARNINGS = 5;

  /** The share of a cut's terms that the client's own rounding may account for. */
  private static final double ROUNDING = 1e-9;

  private final double delta;
  private final List<Evaluation> kept = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private double worst;

  /** The cut of one round lies so far above the value of another, beyond δ and rounding. */
  private record Contradiction(Evaluation cut, Evaluation point, int function, double excess) {}

  public ConvexityCheck(double delta) {
    this.delta = delta;
  }

  /** How many rounds of this size are kept. */
  public static int capacity(Evaluation round) {
    return (int) Math.max(LEAST_ROUNDS, Math.min(MOST_ROUNDS, MOST_NUMBERS / round.size()));
  }

  /** Checks the round and keeps it. The oldest makes room, unless it is the one at the answer. */
  public void add(Evaluation latest, double[] answer) {
    Contradiction largest = null;
    for (Evaluation earlier : kept) {
      largest = compare(earlier, latest, compare(latest, earlier, largest));
    }
    if (largest != null) {
      worst = Math.max(worst, largest.excess());
      if (warnings.size() == MOST_WARNINGS) {
        warnings.remove(MOST_WARNINGS - 1);
      }
      warnings.add(describe(largest));
    }
    kept.add(latest);
    if (kept.size() > capacity(latest)) {
      kept.remove(Arrays.equals(kept.get(0).x(), answer) ? 1 : 0);
    }
  }

  private @Nullable Contradiction compare(
      Evaluation cut, Evaluation point, @Nullable Contradiction before) {
    Contradiction largest = before;
    for (int p = 0; p < cut.values().length; p++) {
      double[] subgradient = cut.slopes()[p];
      double above = cut.values()[p] - point.values()[p];
      double size = Math.abs(cut.values()[p]) + Math.abs(point.values()[p]);
      for (int j = 0; j < subgradient.length; j++) {
        above += subgradient[j] * (point.x()[j] - cut.x()[j]);
        size += Math.abs(subgradient[j]) * (Math.abs(point.x()[j]) + Math.abs(cut.x()[j]));
      }
      double excess = above - delta - ROUNDING * size;
      if (excess > (largest == null ? 0 : largest.excess())) {
        largest = new Contradiction(cut, point, p, excess);
      }
    }
    return largest;
  }

  private String describe(Contradiction found) {
    return String.format(
        Locale.ROOT,
        "Rounds %d and %d contradict the convexity of %s: the cut of round %d lies %.3g above the"
            + " value of round %d, and delta is %s. Check the subgradients, or raise delta.",
        Math.min(found.cut().round(), found.point().round()),
        Math.max(found.cut().round(), found.point().round()),
        found.function() == 0
            ? "the objective"
            : ClientFunctions.constraintName(found.function() - 1),
        found.cut().round(),
        found.excess() + delta,
        found.point().round(),
        delta);
  }

  /** The kept round at x with the lowest objective, as a method prefers that one. */
  public @Nullable Evaluation at(double[] x) {
    Evaluation found = null;
    for (Evaluation each : kept) {
      if (Arrays.equals(each.x(), x) && (found == null || each.values()[0] < found.values()[0])) {
        found = each;
      }
    }
    return found;
  }

  /** The first contradictions, and the latest. */
  public List<String> warnings() {
    return warnings;
  }

  /** The most by which a contradiction has passed δ. */
  public double worst() {
    return worst;
  }

  public void transfer(Tape tape) {
    long size = tape.count(kept.size());
    for (int k = 0; k < size; k++) {
      if (k < kept.size()) {
        kept.get(k).write(tape);
      } else {
        kept.add(Evaluation.read(tape));
      }
    }
    tape.texts(warnings);
    worst = tape.number(worst);
  }
}
