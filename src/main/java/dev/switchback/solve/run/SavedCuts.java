package dev.switchback.solve.run;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Tape;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Substitution;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.cut.Cut;
import dev.switchback.verify.cut.CutOracle;
import dev.switchback.verify.cut.Part;
import dev.switchback.verify.cut.WeightedCuts;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Weighted cuts as a checkpoint holds them: where each was made, so that it can be made again. */
record SavedCuts(List<Entry> entries) {
  static final SavedCuts NONE = new SavedCuts(List.of());

  /** Each costs an evaluation when a job resumes. */
  private static final int MOST_POINTS = 500;

  /**
   * One cut.
   *
   * @param sign with the row, a side of a linear part; 0 for any other cut
   * @param point where its part was evaluated, if it was
   */
  record Entry(long part, long row, long sign, double weight, double[] point) {}

  /** None if they are too many. */
  static SavedCuts of(WeightedCuts cuts) {
    List<Entry> entries = new ArrayList<>();
    long points = 0;
    for (WeightedCuts.Share share : cuts.shares()) {
      Cut cut = share.cut();
      if (share.weight() > 0) {
        Cut.Side side = cut.side == null ? new Cut.Side(0, 0) : cut.side;
        double[] point = cut.part.evaluated == null ? new double[0] : cut.anchor();
        points += point.length > 0 ? 1 : 0;
        entries.add(new Entry(cut.part.index, side.row(), side.sign(), share.weight(), point));
      }
    }
    return points > MOST_POINTS || points * cuts.anchor().length > Checkpoint.MOST_NUMBERS
        ? NONE
        : new SavedCuts(entries);
  }

  void write(Tape tape) {
    Checkpoint.write(
        tape,
        entries,
        entry -> {
          tape.count(entry.part);
          tape.count(entry.row);
          tape.count(entry.sign);
          tape.number(entry.weight);
          Checkpoint.write(tape, entry.point);
        });
  }

  static SavedCuts read(Tape tape) {
    return new SavedCuts(
        Checkpoint.read(
            tape,
            () ->
                new Entry(
                    tape.count(0),
                    tape.count(0),
                    tape.count(0),
                    tape.number(0),
                    Checkpoint.read(tape))));
  }

  /** Makes the cuts again on the verifier's own program, and offers their sum. */
  void offerTo(Verifier verifier, Measurement point) {
    if (entries.isEmpty()
        || verifier.program().constraints().stream().anyMatch(ConeConstraint.class::isInstance)
        // Each cut would cost a pass over a table.
        || !Substitution.tallTerms(verifier.program()).isEmpty()) {
      return;
    }
    try (CutOracle oracle = new CutOracle(verifier.program())) {
      List<WeightedCuts.Share> shares = new ArrayList<>();
      for (Entry entry : entries) {
        Cut cut = remake(oracle, entry);
        if (cut != null) {
          shares.add(new WeightedCuts.Share(cut, entry.weight));
        }
      }
      double ceiling = point.feasible() ? point.objective() : Double.POSITIVE_INFINITY;
      verifier.offer(oracle, new WeightedCuts(point.x(), shares), ceiling, ceiling);
    }
  }

  private static @Nullable Cut remake(CutOracle oracle, Entry entry) {
    if (entry.part < 0 || entry.part >= oracle.parts().size()) {
      return null;
    }
    Part part = oracle.parts().get((int) entry.part);
    LinearConstraint rows = part.rows;
    if (rows != null) {
      return entry.row >= 0 && entry.row < rows.rows() && Math.abs(entry.sign) == 1
          ? oracle.rowCut(part, new Cut.Side((int) entry.row, (int) entry.sign))
          : null;
    }
    List<Cut> made =
        entry.point.length == oracle.program().dimension() && Vectors.isFinite(entry.point)
            ? oracle.evaluate(entry.point, false).cuts()
            : oracle.standingCuts();
    return made.stream().filter(cut -> cut.part.equals(part)).findFirst().orElse(null);
  }
}
