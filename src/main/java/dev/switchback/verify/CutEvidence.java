package dev.switchback.verify;

import dev.switchback.verify.cut.CutOracle;
import dev.switchback.verify.cut.Lagrangian;
import dev.switchback.verify.cut.WeightedCuts;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** An engine's weighted cuts, checked and summed afresh. */
final class CutEvidence implements Evidence {
  private final Lagrangian sum;
  private final double[] anchor;
  private final List<WeightedCuts.Share> shares;

  CutEvidence(CutOracle oracle, WeightedCuts given) {

    sum = new Lagrangian(oracle);
    anchor = given.anchor();
    shares = new ArrayList<>(given.shares());
  }

  /** Whether the cuts are the oracle's own, and no weight or relaxation could raise their sum. */
  static boolean admissible(CutOracle oracle, WeightedCuts given) {
    return given.anchor().length == oracle.program().dimension()
        && given.shares().stream()
            .allMatch(
                share ->
                    oracle.made(share.cut()) && share.weight() >= 0 && share.relaxation() >= 0);
  }

  @Override
  public Minorant minorant() {
    sum.reset(anchor);
    shares.forEach(sum::add);
    sum.addExactTerms();
    double[][] rows = sum.rowWeights();
    return new Minorant(
        anchor,
        sum.objectiveWeight(),
        sum.value(),
        sum.gradient,
        sum.l1,
        sum.ridge,
        sum.magnitudes,
        sum.objectiveMagnitudes,
        sum.cancelled(),
        rows,
        new double[rows.length][0],
        sum.totalWeight());
  }

  @Override
  public boolean drop(BitSet variables) {
    return shares.removeIf(share -> variables.stream().anyMatch(j -> share.cut().gradient[j] != 0));
  }
}
