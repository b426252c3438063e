package dev.switchback.dataset.reference;

import static dev.switchback.dataset.reference.Picks.NUMBERS;
import static dev.switchback.dataset.reference.Picks.pick;

import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.format.Table;
import dev.switchback.problem.Datasets.MatrixQuery;
import dev.switchback.problem.Fault;
import dev.switchback.problem.Key;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.ProblemException.Kind;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.data.Excerpt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Resolves the columns and except of a reference. */
final class ColumnChoice {

  private static final int MOST_COLUMNS = 1 << 24;

  private final Table table;
  private final ColumnNames names;
  private final LongStream.Builder chosen = LongStream.builder();
  private final Set<Long> named = new HashSet<>();
  private final Set<Long> excepted = new HashSet<>();
  private final Map<Integer, Excerpt.Indicators> wholes = new LinkedHashMap<>();
  private final Map<Integer, List<Fault>> strangers = new HashMap<>();
  private int count;

  /**
   * The chosen columns.
   *
   * @param wholes by column and in the matrix's order, the text columns that are taken whole
   * @param strangers by column, the faults of values in except that it never holds. They are no
   *     faults once the column is matched with another's values, among which they may be
   */
  record Choice(
      Picks picks, Map<Integer, Excerpt.Indicators> wholes, Map<Integer, List<Fault>> strangers) {
    /** With other indicators for a column that is taken whole. */
    Choice replacing(int column, List<String> values, int[] levels) {
      Excerpt.Indicators old = Objects.requireNonNull(wholes.get(column));
      int shift = values.size() - old.values().size();
      long[] all = picks.picks();
      LongStream spliced =
          Stream.of(
                  Arrays.stream(all, 0, old.first()),
                  IntStream.of(levels).mapToLong(level -> pick(column, level)),
                  Arrays.stream(all, old.first() + old.values().size(), all.length))
              .flatMapToLong(part -> part);
      Map<Integer, Excerpt.Indicators> moved = new LinkedHashMap<>();
      wholes.forEach(
          (j, group) ->
              moved.put(
                  j,
                  new Excerpt.Indicators(
                      group.column(),
                      group.first() + (moved.containsKey(column) ? shift : 0),
                      j == column ? values : group.values())));
      Map<Integer, List<Fault>> others = new HashMap<>(strangers);
      others.remove(column);
      return new Choice(new Picks(spliced.toArray()), moved, others);
    }
  }

  private ColumnChoice(Table table, ColumnNames names) {
    this.table = table;
    this.names = names;
  }

  static Choice of(Table table, ColumnNames names, MatrixQuery query, FaultList faults) {
    ColumnChoice choice = new ColumnChoice(table, names);
    forEach(
        Objects.requireNonNullElse(query.except(), List.of()), "/except/", faults, choice::leave);
    if (query.columns() == null) {
      faults.attempt(choice::takeTheRest);
    } else {
      forEach(query.columns(), "/columns/", faults, choice::take);
    }
    return new Choice(new Picks(choice.chosen.build().toArray()), choice.wholes, choice.strangers);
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
    int sign = sign(key);
    try {
      excepted.add(find(key, pointer));
    } catch (ProblemException refusal) {
      if (sign < 0) {
        throw refusal;
      }
      int column = names.indexOf(((Key.Name) key).name().substring(0, sign));
      strangers.computeIfAbsent(column, j -> new ArrayList<>()).addAll(refusal.faults());
    }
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
    int sign = sign(key);
    if (sign < 0) {
      return pick(names.find(key, pointer), NUMBERS);
    }
    String name = ((Key.Name) key).name();
    int column = names.indexOf(name.substring(0, sign));
    return pick(column, names.level(column, name.substring(sign + 1), pointer));
  }

  /** Where the name of a text column ends in "column=value"; −1 for any other key. */
  private int sign(Key key) {
    if (key instanceof Key.Name given && names.indexOf(given.name()) < 0) {
      String name = given.name();
      for (int sign = name.indexOf('='); sign >= 0; sign = name.indexOf('=', sign + 1)) {
        if (table.levels().containsKey(names.indexOf(name.substring(0, sign)))) {
          return sign;
        }
      }
    }
    return -1;
  }

  /**
   * The picks of a column that comes next. Indicators are sorted by value, so that the order of the
   * rows does not matter.
   */
  private long[] expand(int column, String pointer) {
    if (!table.levels().containsKey(column)) {
      return new long[] {pick(column, NUMBERS)};
    }
    List<String> levels = names.levels(column, pointer);
    List<Integer> taken =
        IntStream.range(0, levels.size())
            .filter(level -> !excepted.contains(pick(column, level)))
            .boxed()
            .sorted(Comparator.comparing(levels::get))
            .toList();
    wholes.put(
        column,
        new Excerpt.Indicators(
            table.name(column), count, taken.stream().map(levels::get).toList()));
    return taken.stream().mapToLong(level -> pick(column, level)).toArray();
  }
}
