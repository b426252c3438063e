package dev.switchback.method.interior;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.RowId;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicPoint;
import dev.switchback.method.conic.form.Canonicalisation;
import dev.switchback.method.conic.scaling.Scaling;
import dev.switchback.method.engine.Task;
import dev.switchback.method.interior.kkt.KktVector;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verifier;
import java.util.Arrays;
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
        if (at.gapShare() < READABLE || !going) {
          double[] z = at.scaling.dual(sparseMultipliers(at), at.embedding.tau);
          verifier.offer(start, form.invert(new ConicPoint(at.x(), z, 0)));
        }
      }
    }
  }

  /** The multipliers without those that vanish with the gap, and the others moved to make up. */
  private static double[] sparseMultipliers(Iterates at) {
    double[] z = at.embedding.point.z();
    double least = Math.sqrt(at.gapShare()) * Vectors.maxAbs(z);
    double[] dropped = Arrays.stream(z).map(value -> Math.abs(value) < least ? value : 0).toArray();
    KktVector removed = KktVector.zeros(at.program);
    Vectors.copy(at.embedding.residual.x(), removed.x());
    at.program.addTransposedProduct(dropped, removed.x());
    double[] moved = at.embedding.withoutResidual(removed).z();
    Arrays.setAll(moved, i -> Math.abs(z[i]) < least ? 0 : moved[i]);
    return moved;
  }
}
