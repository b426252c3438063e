package dev.switchback.remote.pass;

import dev.switchback.linalg.Vectors;
import dev.switchback.remote.table.Fold;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;

/**
 * The sizes of a term's data, which the pass that fills the cache finds.
 *
 * @param entries how many numbers the blocks' matrices store
 * @param squares Σ_i w_i·a_ij², for each column
 * @param magnitudes Σ_i w_i·|a_ij|, for each column
 * @param valid whether every number is finite, and no weight negative
 */
public record Totals(
    long rows, long entries, double weight, double[] squares, double[] magnitudes, boolean valid)
    implements Serializable {
  /**
   * The c_j for which the rows' Σ_j c_j·w_i·a_ij² add up to 1: leverages, if columns were
   * orthogonal.
   */
  double[] leverageFactors() {
    double[] factors = Arrays.stream(squares).map(sum -> 1 / (sum * squares.length)).toArray();
    return Arrays.stream(factors).map(factor -> Double.isFinite(factor) ? factor : 0).toArray();
  }

  /** Finds the totals of blocks of this width. */
  public record Query(int width) implements Fold<RowBlock, Totals> {
    @Override
    public Totals over(Iterator<RowBlock> blocks, int partition) {
      Totals sum = new Totals(0, 0, 0, new double[width], new double[width], true);
      while (blocks.hasNext()) {
        RowBlock block = blocks.next();
        boolean valid =
            block.isFinite() && Arrays.stream(block.weights()).allMatch(weight -> weight >= 0);
        Totals own =
            new Totals(
                block.rows(),
                block.entries(),
                Vectors.sum(block.weights()),
                new double[width],
                new double[width],
                valid);
        block.addColumnSizes(own.squares, own.magnitudes);
        sum = merge(sum, own);
      }
      return sum;
    }

    @Override
    public Totals merge(Totals one, Totals other) {
      Vectors.addScaled(1, other.squares, one.squares);
      Vectors.addScaled(1, other.magnitudes, one.magnitudes);
      return new Totals(
          one.rows + other.rows,
          one.entries + other.entries,
          one.weight + other.weight,
          one.squares,
          one.magnitudes,
          one.valid && other.valid);
    }
  }
}
