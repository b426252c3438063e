package dev.switchback.method.level;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.level.state.Trial;
import dev.switchback.method.level.state.Tuning;
import dev.switchback.verify.cut.Part;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses the centre: the trial with the least F = f + Σ ρ_p·excess_p. */
final class Merit {

  private final double[] penalties;
  private final List<Trial> trials = new ArrayList<>();
  private Trial centre;
  private @Nullable Trial feasible;

  /** The state before the first provisional trial, or null if there is none. */
  private @Nullable Confirmed confirmed;

  private record Confirmed(
      List<Trial> trials, Trial centre, @Nullable Trial feasible, Trial best) {}

  Merit(Trial first) {
    penalties = new double[first.excesses().length];
    centre = first;
    offer(first);
  }

  Trial centre() {
    return centre;
  }

  /** F at the centre. */
  double value() {
    return of(centre);
  }

  double of(Trial trial) {
    return trial.objective() + Vectors.dot(penalties, trial.excesses());
  }

  /** The best trial within the tolerance, or else the centre. */
  Trial best() {
    return centre.feasible() || feasible == null ? centre : feasible;
  }

  boolean hasFeasible() {
    return feasible != null;
  }

  boolean unpriced(Part part) {
    return penalties[part.index] == 0;
  }

  void setPenalty(Part part, double penalty) {
    penalties[part.index] = penalty;
  }

  /** Whether a trial whose values are only estimates has been taken. */
  boolean provisional() {
    return confirmed != null;
  }

  /** The best trial whose values are the program's own. */
  Trial bestConfirmed() {
    return confirmed == null ? best() : confirmed.best;
  }

  /** Takes a trial whose values may lie below the true ones, until {@link #withdraw}. */
  void offerProvisionally(Trial trial) {
    if (confirmed == null) {
      confirmed = new Confirmed(List.copyOf(trials), centre, feasible, best());
    }
    offer(trial);
  }

  /** Forgets every trial since the first provisional one. */
  void withdraw() {
    if (confirmed != null) {
      trials.clear();
      trials.addAll(confirmed.trials);
      centre = confirmed.centre;
      feasible = confirmed.feasible;
      confirmed = null;
      choose();
    }
  }

  void offer(Trial trial) {
    if (trial.feasible() && (feasible == null || of(trial) < of(feasible))) {
      feasible = trial;
    }
    trials.add(trial);
    choose();
    if (trials.size() > Tuning.KEPT_TRIALS) {
      trials.stream()
          .filter(other -> !other.is(centre) && !other.is(feasible) && !other.is(trial))
          .max(Comparator.comparingDouble(this::of))
          .ifPresent(worst -> trials.removeIf(worst::is));
    }
  }

  /** Moves each penalty to a little above its multiplier. */
  void follow(double[] prices) {
    for (int p = 1; p < penalties.length; p++) {
      if (Double.isFinite(prices[p])) {
        penalties[p] =
            Math.max(
                Tuning.PENALTY_MARGIN * prices[p],
                (prices[p] > 0 ? Tuning.PENALTY_DECAY : 1) * penalties[p]);
      }
    }
    choose();
  }

  /** Doubles the penalties that the centre pays. False if it pays none. */
  boolean stiffen() {
    boolean paid = false;
    for (int p = 1; p < penalties.length; p++) {
      if (centre.excesses()[p] > 0 && penalties[p] < 1e300) {
        penalties[p] *= 2;
        paid = true;
      }
    }
    choose();
    return paid;
  }

  /** Lowers the penalties that a centre within the tolerance pays. */
  void soften() {
    for (int p = 1; p < penalties.length && centre.feasible(); p++) {
      penalties[p] /= centre.excesses()[p] > 0 ? Tuning.PENALTY_RELIEF : 1;
    }
    choose();
  }

  private void choose() {
    double least = of(centre);
    for (Trial trial : trials) {
      double merit = of(trial);
      if (merit < least) {
        least = merit;
        centre = trial;
      }
    }
  }
}
