package dev.switchback.model.data;

import dev.switchback.problem.ProblemException;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Words;
import dev.switchback.remote.RemoteRows;
import dev.switchback.remote.table.RowValue;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Cells that stay in a registered table. They cannot be loaded. */
public interface RemoteSource {
  RemoteRows selection();

  /** The table's columns that it reads, those of its filter included. */
  List<Integer> used();

  /** For those of them that have missing cells in its rows, how many. */
  default Map<Integer, Long> gaps() {
    List<Integer> columns = used().stream().distinct().toList();
    long[] counts = selection().gaps(columns.stream().<RowValue>map(RowValue.Stored::new).toList());
    Map<Integer, Long> gaps = new TreeMap<>();
    IntStream.range(0, counts.length)
        .filter(k -> counts[k] > 0)
        .forEach(k -> gaps.put(columns.get(k), counts[k]));
    return gaps;
  }

  /** Refuses missing cells. */
  default void check() {
    gaps()
        .forEach(
            (column, count) -> {
              throw new ProblemException(
                  ProblemException.Kind.INVALID,
                  "",
                  "The column %s has no value in %s, and every cell that is used needs one. Leave the column out, or leave such rows out with \"dropMissing\": true."
                      .formatted(
                          Spelling.quote(selection().table().columns().get(column).name()),
                          Words.count(count, "row")));
            });
  }

  static ProblemException cannotLoad() {
    return new ProblemException(
        ProblemException.Kind.INVALID,
        "/dataset",
        "This dataset is registered by uri, so its rows stay on Spark and cannot be loaded here. Upload the data.");
  }
}
