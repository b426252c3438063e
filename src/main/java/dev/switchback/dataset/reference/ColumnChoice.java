package dev.switchback.dataset.reference;

import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.format.Table;
import dev.switchback.problem.Datasets.MatrixQuery;
import dev.switchback.problem.Key;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.ProblemException.Kind;
import dev.switchback.problem.Spelling;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a matrix, but for its intercept. Each is a column of numbers, or the indicator of
 * one level of a text column; a pick packs the column and the level into a long.
 */
final class ColumnChoice {
  private static final int NUMBERS = -1;
  private static final int MOST_COLUMNS = 1 << 24;

  private final Table table;
  private final ColumnNames names;
  private final LongStream.Builder chosen = LongStream.builder();
  private final Set<Long> named = new HashSet<>();
  private int count;

  private ColumnChoice(Table table, ColumnNames names) {
    this.table = table;
    this.names = names;
  }

  /** The picks, in the matrix's order. */
  record Picks(long[] picks) {
    int size() {
      return picks.length;
    }

    int column(int k) {
      return (int) (picks[k] >> Integer.SIZE);
    }

    /** Negative for a column of numbers. */
    int level(int k) {
      return (int) picks[k];
    }

    IntStream columns() {
      return IntStream.range(0, size()).map(this::column);
    }

    boolean hasIndicators() {
      return IntStream.range(0, size()).anyMatch(k -> level(k) >= 0);
    }

    String name(Table table, int k) {
      String name = table.name(column(k));
      return level(k) < 0
          ? name
          : name + "=" + Objects.requireNonNull(table.levels().get(column(k))).get(level(k));
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Picks that && Arrays.equals(picks, that.picks);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(picks);
    }
  }

  static Picks of(Table table, ColumnNames names, MatrixQuery query, FaultList faults) {
    ColumnChoice choice = new ColumnChoice(table, names);
    if (query.columns() != null) {
      forEach(query.columns(), "/columns/", faults, choice::take);
    } else {
      forEach(
          Objects.requireNonNullElse(query.except(), List.of()), "/except/", faults, choice::leave);
      faults.attempt(choice::takeTheRest);
    }
    return new Picks(choice.chosen.build().toArray());
  }

  private static void forEach(
      List<Key> keys, String pointer, FaultList faults, BiConsumer<Key, String> action) {
    IntStream.range(0, keys.size())
        .forEach(k -> faults.attempt(() -> action.accept(keys.get(k), pointer + k)));
  }

  private void take(Key key, String pointer) {
    long pick = find(key, pointer);
    int column = (int) (pick >> Integer.SIZE);
    for (long each : (int) pick == NUMBERS ? expand(column, pointer) : new long[] {pick}) {
      if (!named.add(each)) {
        throw StoredDataset.invalid(
            pointer,
            "The column %s is listed twice. List it once."
                .formatted(Spelling.quote(table.name(column))));
      }
      add(each);
    }
  }

  private void leave(Key key, String pointer) {
    named.add(find(key, pointer));
  }

  private void takeTheRest() {
    for (int j = 0; j < table.columns(); j++) {
      if (j != table.labelColumn() && !named.contains(pick(j, NUMBERS))) {
        LongStream.of(expand(j, "")).filter(pick -> !named.contains(pick)).forEach(this::add);
      }
    }
  }

  private void add(long pick) {
    if (++count > MOST_COLUMNS) {
      throw new ProblemException(
          Kind.TOO_LARGE, "", "This makes more than " + MOST_COLUMNS + " columns. Choose fewer.");
    }
    chosen.add(pick);
  }

  /** A whole column, or the one indicator that "column=value" names. */
  private long find(Key key, String pointer) {
    if (key instanceof Key.Name given && names.indexOf(given.name()) < 0) {
      String name = given.name();
      for (int sign = name.indexOf('='); sign >= 0; sign = name.indexOf('=', sign + 1)) {
        int column = names.indexOf(name.substring(0, sign));
        if (table.levels().containsKey(column)) {
          return pick(column, names.level(column, name.substring(sign + 1), pointer));
        }
      }
    }
    return pick(names.find(key, pointer), NUMBERS);
  }

  /** Indicators are sorted by value, so that the order of the rows does not matter. */
  private long[] expand(int column, String pointer) {
    if (!table.levels().containsKey(column)) {
      return new long[] {pick(column, NUMBERS)};
    }
    List<String> levels = names.levels(column, pointer);
    return IntStream.range(0, levels.size())
        .boxed()
        .sorted(Comparator.comparing(levels::get))
        .mapToLong(level -> pick(column, level))
        .toArray();
  }

  private static long pick(int column, int level) {
    return (long) column << Integer.SIZE | Integer.toUnsignedLong(level);
  }
}
