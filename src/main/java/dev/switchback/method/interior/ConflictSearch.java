package dev.switchback.method.interior;

import dev.switchback.method.RowId;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicPoint;
import dev.switchback.method.conic.form.Canonicalisation;
import dev.switchback.method.conic.scaling.Scaling;
import dev.switchback.method.engine.Task;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verifier;
import java.util.List;

/**
 * Narrows a proof of infeasibility. The embedding's proof is central, so it involves every row that
 * could take part in any. Minimising t, with each row relaxed by its own irregular multiple of t,
 * has a single dual solution, and its rows are an irreducible conflict (Gleeson and Ryan, 1990).
 */
final class ConflictSearch {
  /** The multipliers are read once the gap has fallen to this share of the first. */
  private static final double READABLE = 1e-7;

  private ConflictSearch() {}

  /** Offers the verifier a proof on fewer rows, if it finds one. */
  static void narrow(Task task, Allowance allowance) {
    search(task, allowance, false);
  }

  /**
   * Offers the verifier a first proof, or else a feasible point. This program has no objective to
   * diverge with, and it has an interior, so it is solved where the problem itself is not.
   */
  static void decide(Task task, Allowance allowance) {
    search(task, allowance, true);
  }

  private static void search(Task task, Allowance allowance, boolean undecided) {
    Verifier verifier = task.verifier();
    Measurement start = verifier.measure(task.start());
    List<RowId> first = verifier.conflict();
    Attempt attempt = Attempt.ALL.get(0);
    try (Canonicalisation form =
            Canonicalisation.relaxed(task.program(), verifier.data().scales(), allowance);
        Iterates at =
            new Iterates(
                form.program(), new Scaling(form.program(), allowance), attempt, allowance)) {
      at.start(attempt);
      boolean going = true;
      while (going && first.equals(verifier.conflict())) {
        going = at.advance() && at.gapShare() > READABLE * READABLE;
        if (undecided) {
          double[] x = form.invertPoint(at.x());
          task.program().domain().project(x);
          verifier.offer(
              verifier.measure(x), form.invert(new ConicPoint(at.x(), at.multipliers(), 0)));
        }
        if (at.gapShare() < READABLE || !going) {
          verifier.offer(start, form.invert(new ConicPoint(at.x(), at.sparseMultipliers(), 0)));
        }
      }
    }
  }
}
