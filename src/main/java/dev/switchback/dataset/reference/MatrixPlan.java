package dev.switchback.dataset.reference;

import dev.switchback.dataset.storage.Chunk;
import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.format.Table;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.problem.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleToIntFunction;
import java.util.function.IntConsumer;
import java.util.stream.LongStream;

/** A matrix of a dataset's rows and columns: the memory that it needs, and how it is loaded. */
final class MatrixPlan {
  /** Indicators are stored sparse once they are many, and all but one in this many is zero. */
  private static final int SPARSE_SHARE = 10;

  private static final long SMALL_CELLS = 1 << 20;

  private final LoadedDataset dataset;
  private final BitSet rows;
  private final int rowCount;
  private final Picks picks;
  private final boolean intercept;
  private final double scale;
  private final long mostEntries;
  private final boolean sparse;

  MatrixPlan(LoadedDataset dataset, BitSet rows, Picks picks, boolean intercept, double scale) {
    this.dataset = dataset;
    this.rows = rows;
    rowCount = rows.cardinality();
    this.picks = picks;
    this.intercept = intercept;
    this.scale = scale;
    Table table = dataset.table();
    // A text column gives one entry a row however many indicators it has. A pick may be repeated.
    long repeats = picks.size() - LongStream.of(picks.picks()).distinct().count();
    long used = picks.columns().distinct().count();
    long cells = (long) rows() * columns();
    mostEntries =
        Math.min(table.entries(), rows() * used) + rows() * (repeats + (intercept ? 1 : 0));
    sparse = table.sparse() || (cells > SMALL_CELLS && cells > SPARSE_SHARE * mostEntries);
  }

  int rows() {
    return rowCount;
  }

  int columns() {
    return picks.size() + (intercept ? 1 : 0);
  }

  Memory memory() {
    double indexBytes = (double) Long.BYTES * picks.size();
    return sparse
        ? Memory.of(12.0 * mostEntries + 4.0 * rows() + indexBytes, 0)
        : Memory.of(indexBytes, (double) Double.BYTES * rows() * columns());
  }

  /** What identifies the matrix among its dataset's. */
  Object key() {
    return List.of(rows, picks, intercept, scale);
  }

  LoadedDataset.MatrixLease open() {
    return dataset.hold(
        key(),
        () -> sparse ? loadSparse(new Cursor()) : loadDense(new Cursor()),
        memory().totalBytes());
  }

  private Matrix loadDense(Cursor cursor) {
    DenseMatrix matrix = DenseMatrix.zeros(rows(), columns());
    try {
      cursor.forEachRow(row -> matrix.setRow(row, cursor.values));
      return matrix;
    } catch (RuntimeException | Error e) {
      matrix.close();
      throw e;
    }
  }

  private Matrix loadSparse(Cursor cursor) {
    int[] start = new int[rows() + 1];
    int[] column = new int[Math.toIntExact(mostEntries)];
    double[] value = new double[column.length];
    cursor.forEachRow(
        row -> {
          Arrays.sort(cursor.filled, 0, cursor.count);
          for (int k = 0; k < cursor.count; k++) {
            column[start[row] + k] = cursor.filled[k];
            value[start[row] + k] = cursor.values[cursor.filled[k]];
          }
          start[row + 1] = start[row] + cursor.count;
        });
    return SparseMatrix.ofRows(columns(), start, column, value);
  }

  /** One row of the matrix at a time: its values, and the columns of those that are not zero. */
  private final class Cursor {
    final double[] values = new double[columns()];
    final int[] filled = new int[columns()];
    int count;
    private int row;

    /** By the dataset's column, its first place in the matrix, or −1. */
    private final int[] places = absent(dataset.table().columns());

    /** By place, the next one with the same pick, or −1. */
    private final int[] repeats = absent(columns());

    private final List<Indicators> indicators = new ArrayList<>();

    Cursor() {
      Table table = dataset.table();
      Map<Integer, int[]> levelPlaces = new HashMap<>();
      for (int k = 0; k < picks.size(); k++) {
        int level = picks.level(k);
        if (level == Picks.NUMBERS) {
          repeats[k] = places[picks.column(k)];
          places[picks.column(k)] = k;
        } else if (level != Picks.ABSENT) {
          int[] byLevel =
              levelPlaces.computeIfAbsent(
                  picks.column(k), j -> absent(table.levels().getOrDefault(j, List.of()).size()));
          repeats[k] = byLevel[level];
          byLevel[level] = k;
        }
      }
      levelPlaces.forEach(
          (j, byLevel) -> indicators.add(new Indicators(j, table.levelOf(j), byLevel)));
    }

    void forEachRow(IntConsumer action) {
      dataset.scan(
          rows.length(),
          (chunk, i, index) -> {
            if (rows.get(index)) {
              read(chunk, i);
              action.accept(row++);
            }
          });
    }

    private void read(Chunk chunk, int i) {
      while (count > 0) {
        values[filled[--count]] = 0;
      }
      for (int entry = chunk.start()[i]; entry < chunk.start()[i + 1]; entry++) {
        put(places[chunk.column(i, entry)], chunk.values()[entry]);
      }
      for (Indicators text : indicators) {
        put(text.places()[text.level().applyAsInt(chunk.get(i, text.column()))], 1);
      }
      put(intercept ? picks.size() : -1, 1);
    }

    private void put(int first, double value) {
      for (int place = first; place >= 0 && value != 0; place = repeats[place]) {
        values[place] = scale * value;
        filled[count++] = place;
        if (Double.isInfinite(values[place])) {
          throw StoredDataset.invalid(
              "/scale",
              "%s times the entry %s overflows. Give a smaller factor.".formatted(scale, value));
        }
      }
    }
  }

  /** A text column, with each level's first place in the matrix, or −1. */
  private record Indicators(int column, DoubleToIntFunction level, int[] places) {}

  private static int[] absent(int length) {
    int[] places = new int[length];
    Arrays.fill(places, -1);
    return places;
  }
}
