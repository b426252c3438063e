package dev.switchback.dataset.reference;

import dev.switchback.format.Table;
import dev.switchback.problem.data.Excerpt;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The column that a reference takes.
 *
 * @param bounds whether it may hold ±∞
 */
record ColumnExcerpt(ChosenRows chosen, int column, boolean bounds) implements Excerpt.OfColumn {
  @Override
  public RowOrigin origin() {
    return chosen.origin();
  }

  @Override
  public Map<String, BitSet> gaps() {
    return chosen.gaps(new int[] {column}, bounds);
  }

  @Override
  public void check() {
    chosen.refuseUnusable(new int[] {column}, bounds, "/column");
  }

  @Override
  public OfColumn without(BitSet positions) {
    return new ColumnExcerpt(chosen.without(positions), column, bounds);
  }

  @Override
  public OfColumn asBounds() {
    return new ColumnExcerpt(chosen, column, true);
  }

  @Override
  public int rows() {
    return chosen.kept().cardinality();
  }

  @Override
  public @Nullable List<String> levels() {
    return chosen.dataset().table().levels().get(column);
  }

  @Override
  public double[] read() {
    check();
    Table table = chosen.dataset().table();
    double[] all = chosen.dataset().columns(new int[] {column})[0];
    double[] values =
        rows() == all.length
            ? all.clone()
            : chosen.kept().stream().mapToDouble(row -> all[row]).toArray();
    if (table.dates().containsKey(column)) {
      DoubleToIntFunction level = table.levelOf(column);
      Arrays.setAll(values, i -> level.applyAsInt(values[i]));
    }
    return values;
  }
}
