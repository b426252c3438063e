package dev.switchback.format.common;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Finds the columns of numbers that label the rows: 1, 2, 3, or dates such as 20240131. */
final class CounterSearch {
  /** In fewer rows, measurements may well count up by chance. */
  private static final int FEWEST_ROWS = 20;

  private final List<Candidate> candidates = new ArrayList<>();
  private int rows;

  private static final class Candidate {
    final int column;
    double previous;
    boolean counts = true;
    boolean dated = true;

    Candidate(int column) {
      this.column = column;
    }

    boolean survives(double value, boolean first) {
      counts &= first ? value % 1 == 0 : value == previous + 1;
      dated = dated && isCompactDate(value);
      previous = value;
      return counts || dated;
    }
  }

  private static boolean isCompactDate(double value) {
    long digits = (long) value;
    long month = digits > 999_999 ? digits / 100 : digits;
    long day = digits > 999_999 ? digits % 100 : 1;
    return digits == value
        && month > 1800_00
        && month < 2100_00
        && month % 100 >= 1
        && month % 100 <= 12
        && day >= 1
        && day <= 31;
  }

  void add(double[] row) {
    boolean first = rows++ == 0;
    for (int j = 0; first && j < row.length; j++) {
      candidates.add(new Candidate(j));
    }
    if (!candidates.isEmpty()) {
      candidates.removeIf(candidate -> !candidate.survives(row[candidate.column], first));
    }
  }

  Set<Integer> columns() {
    return candidates.stream()
        .filter(candidate -> rows >= (candidate.dated ? 3 : FEWEST_ROWS))
        .map(candidate -> candidate.column)
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
