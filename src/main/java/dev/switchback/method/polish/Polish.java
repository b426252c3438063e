package dev.switchback.method.polish;

import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.verify.Assessment;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.data.Rounding;
import java.util.Arrays;

/**
 * Makes an optimal point's zeros and active bounds exact. It snaps the variables that are nearly
 * there, and moves the others back onto the rows that bind. A guess is kept only if the verifier
 * finds it optimal in the same scope, and no worse.
 */
public final class Polish {
  /** The guesses, boldest first: how near a variable must be, as a share of the point's length. */
  private static final double[] NEARNESS = {1e-4, 1e-6, 1e-9};

  /** A move below this share leaves every row far inside its tolerance. */
  private static final double HARMLESS = 1e-11;

  /** A rise below this share of the gap allowed is no worse: rows are only met to a tolerance. */
  private static final double RISE = 1e-2;

  private final Verifier verifier;
  private final Measurement answer;
  private final Program program;
  private final double[] scales;
  private final Kinks kinks;

  private Polish(Verifier verifier, Measurement answer) {
    this.verifier = verifier;
    this.answer = answer;
    program = verifier.program();
    scales = verifier.data().scales();
    kinks = new Kinks(program, answer.x(), scales);
  }

  /** The polished point, or the answer itself. */
  public static Measurement of(Verifier verifier, Measurement answer) {
    return new Polish(verifier, answer).find();
  }

  /** The point moved onto the linear rows that it nearly meets, in the user's own arithmetic. */
  public static Measurement repaired(Verifier verifier, Measurement point) {
    Polish polish = new Polish(verifier, point);
    return verifier.measure(polish.snapped(HARMLESS * polish.length(), true));
  }

  private double length() {
    return Math.max(verifier.data().length(answer.x()), verifier.data().extent().nearest());
  }

  private Measurement find() {
    if (farthest(Double.MAX_VALUE, Double.MAX_VALUE) == 0) {
      return answer;
    }
    double length = length();
    double tried = 0;
    for (double nearness : NEARNESS) {
      double farthest = farthest(nearness * length, HARMLESS * length);
      if (farthest > 0 && farthest != tried) {
        boolean restore = farthest > HARMLESS * length || program.domain() instanceof Simplex;
        Measurement guess = verifier.measure(snapped(farthest, restore));
        if (acceptable(guess)) {
          return guess;
        }
      }
      tried = farthest;
    }
    return answer;
  }

  /**
   * Only rows can force a variable onto a bound that its loss repels it from, so it has to be much
   * nearer.
   */
  private boolean isNear(int j, double most, double mostIfRepelled) {
    return kinks.distances[j] <= (kinks.repelled.get(j) ? Math.min(most, mostIfRepelled) : most);
  }

  private double farthest(double most, double mostIfRepelled) {
    double farthest = 0;
    for (int j = 0; j < scales.length; j++) {
      farthest =
          isNear(j, most, mostIfRepelled) ? Math.max(farthest, kinks.distances[j]) : farthest;
    }
    return farthest;
  }

  private double[] snapped(double farthest, boolean restore) {
    double length = length();
    double[] x = answer.x().clone();
    double[] units = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      if (isNear(j, farthest, HARMLESS * length)) {
        x[j] = kinks.values[j];
      } else {
        // A variable moves in proportion to its room, so that it stays clear of its own bound.
        units[j] = Math.min(kinks.distances[j], length) / scales[j];
      }
    }
    if (restore) {
      ActiveRows.restore(program, answer, farthest / length, units, x);
    }
    double[] inside = x.clone();
    program.domain().project(inside);
    // A projection onto a simplex would only spread its rounding over the zeros and the rows.
    boolean onSimplex =
        program.domain() instanceof Simplex
            && Arrays.stream(x).allMatch(entry -> entry >= 0)
            && Vectors.distance(x, inside) <= Rounding.ROW * Vectors.sum(x);
    return onSimplex ? x : inside;
  }

  private boolean acceptable(Measurement guess) {
    Assessment before = verifier.assess(answer);
    if (!(guess.objective() <= answer.objective() + RISE * before.gapAllowed())) {
      return false;
    }
    Assessment after = verifier.assess(guess);
    return after.status() == Status.OPTIMAL
        && (after.conclusive() || after.shortfall() == before.shortfall());
  }
}
