package dev.switchback.dataset.reference;

import dev.switchback.dataset.reference.ColumnChoice.Picks;
import dev.switchback.dataset.storage.Chunk;
import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.format.Table;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.problem.Memory;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;

/** A matrix to be made of a dataset's rows and columns: what it will take, and the making. */
final class MatrixPlan {
  /** Indicators are stored sparse once they are many, and all but one in this many is zero. */
  private static final int SPARSE_SHARE = 10;

  private static final long SMALL_CELLS = 1 << 20;

  private final StoredDataset stored;
  private final BitSet rows;
  private final Picks picks;
  private final boolean intercept;
  private final double scale;
  private final long mostEntries;
  private final boolean sparse;

  MatrixPlan(StoredDataset stored, BitSet rows, Picks picks, boolean intercept, double scale) {
    this.stored = stored;
    this.rows = rows;
    this.picks = picks;
    this.intercept = intercept;
    this.scale = scale;
    Table table = stored.table();
    BitSet used = new BitSet();
    picks.columns().forEach(used::set);
    long cells = (long) rows() * columns();
    mostEntries =
        Math.min(table.entries(), (long) rows() * used.cardinality()) + (intercept ? rows() : 0);
    sparse = table.sparse() || (cells > SMALL_CELLS && cells > SPARSE_SHARE * mostEntries);
  }

  int rows() {
    return rows.cardinality();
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

  Matrix load() {
    Cursor cursor = new Cursor();
    return sparse ? loadSparse(cursor) : loadDense(cursor);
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

    /** By the dataset's column, its place in the matrix, or −1. */
    private final int[] places = absent(stored.table().columns());

    /** By the dataset's text column, each level's place in the matrix, or −1. */
    private final Map<Integer, int[]> levelPlaces = new HashMap<>();

    Cursor() {
      stored
          .table()
          .levels()
          .forEach((column, levels) -> levelPlaces.put(column, absent(levels.size())));
      BitSet indicated = new BitSet();
      for (int k = 0; k < picks.size(); k++) {
        int[] byLevel = levelPlaces.get(picks.column(k));
        if (byLevel == null) {
          places[picks.column(k)] = k;
        } else {
          byLevel[picks.level(k)] = k;
          indicated.set(picks.column(k));
        }
      }
      levelPlaces.keySet().removeIf(column -> !indicated.get(column));
    }

    void forEachRow(IntConsumer action) {
      stored.scan(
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
      levelPlaces.forEach((column, byLevel) -> put(byLevel[(int) chunk.get(i, column)], 1));
      put(intercept ? picks.size() : -1, 1);
    }

    private void put(int place, double value) {
      if (place >= 0 && value != 0) {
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

  private static int[] absent(int length) {
    int[] places = new int[length];
    Arrays.fill(places, -1);
    return places;
  }
}
