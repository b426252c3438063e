package dev.switchback.method;

import dev.switchback.Internal;
import java.util.ArrayList;
import java.util.List;

/** A row of the program's constraint at the given index. A convex constraint has one row. */
public record RowId(int constraint, int row) {
  /** The rows with a weight, in order, and those of one more constraint unless that is −1. */
  @Internal
  public static List<RowId> withWeight(double[][] weights, int also) {
    List<RowId> rows = new ArrayList<>();
    for (int k = 0; k < weights.length; k++) {
      for (int i = 0; i < weights[k].length; i++) {
        if (weights[k][i] != 0 || k == also) {
          rows.add(new RowId(k, i));
        }
      }
    }
    return rows;
  }
}
