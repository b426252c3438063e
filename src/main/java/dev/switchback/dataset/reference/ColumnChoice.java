package dev.switchback.dataset.reference;

import static dev.switchback.dataset.reference.Picks.NUMBERS;
import static dev.switchback.dataset.reference.Picks.pick;

import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.format.Table;
import dev.switchback.problem.Datasets.MatrixQuery;
import dev.switchback.problem.Key;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.ProblemException.Kind;
import dev.switchback.problem.Spelling;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Resolves the columns and except of a reference. */
final class ColumnChoice {

  private static final int MOST_COLUMNS = 1 << 24;

  private final Table table;
  private final ColumnNames names;
  private final LongStream.Builder chosen = LongStream.builder();
  private final Set<Long> named = new HashSet<>();
  private final Set<Long> excepted = new HashSet<>();
  private int count;

  private ColumnChoice(Table table, ColumnNames names) {
    this.table = table;
    this.names = names;
  }

  static Picks of(Table table, ColumnNames names, MatrixQuery query, FaultList faults) {
    ColumnChoice choice = new ColumnChoice(table, names);
    forEach(
        Objects.requireNonNullElse(query.except(), List.of()), "/except/", faults, choice::leave);
    if (query.columns() == null) {
      faults.attempt(choice::takeTheRest);
    } else {
      forEach(query.columns(), "/columns/", faults, choice::take);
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
    if (excepted.contains(pick(column, NUMBERS))) {
      return;
    }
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
    excepted.add(find(key, pointer));
  }

  private void takeTheRest() {
    for (int j = 0; j < table.columns(); j++) {
      if (j != table.labelColumn() && !excepted.contains(pick(j, NUMBERS))) {
        LongStream.of(expand(j, "")).forEach(this::add);
      }
    }
  }

  private void add(long pick) {
    if (excepted.contains(pick)) {
      return;
    }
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
}
