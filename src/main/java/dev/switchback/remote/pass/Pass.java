package dev.switchback.remote.pass;

import dev.switchback.function.Reduction;
import dev.switchback.remote.table.Fold;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates every row at one point. It keeps row i with the chance min(1, evenRows·s_i +
 * rate·importance_i), and sums the tangents of the others. The s_i add up to 1, and favour rows
 * with a rare column. Importance is high where the term bends: near a kink, or near the edge of a
 * tail.
 *
 * @param x null to draw a sample and evaluate nothing
 * @param evenRows about how many rows are kept whatever the point; infinite for all
 * @param mostRows if more are kept, none is sent back
 */
public record Pass(
    RowFunction function,
    Totals totals,
    double @Nullable [] x,
    Pivot pivot,
    double evenRows,
    double rate,
    int mostRows)
    implements Fold<RowBlock, PassResult> {
  /**
   * The factor that brings the row weights to a mean's total of 1, or a CVaR's of 1/(1 − alpha).
   */
  public static double weightFactor(RowFunction function, Totals totals) {
    boolean normalised =
        function.kind() == Reduction.Kind.MEAN || function.kind() == Reduction.Kind.CVAR;
    return normalised ? 1 / (totals.weight() * (1 - function.alpha())) : 1;
  }

  @Override
  public PassResult over(Iterator<RowBlock> blocks, int partition) {
    PartitionPass pass = new PartitionPass(this, partition);
    blocks.forEachRemaining(pass::add);
    return pass.result();
  }

  @Override
  public PassResult merge(PassResult one, PassResult other) {
    return one.plus(other, mostRows);
  }
}
