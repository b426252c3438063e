package dev.switchback.linalg.sparse;

import dev.switchback.linalg.blas.Blas;
import dev.switchback.linalg.blas.NativeBuffer;
import java.nio.DoubleBuffer;
import java.util.Arrays;

/**
 * Successive columns of a supernode, as a dense block by columns outside the heap. Its first rows
 * are its own columns. Entries on and above the diagonal hold nothing of use once it is factored.
 */
final class Panel {
  /** Columns are eliminated in strips this wide, whose square blocks are factored in Java. */
  private static final int STRIP = 16;

  /** Updates that must be scattered are formed this many rows at a time. */
  private static final int CHUNK = 256;

  final int first;
  final int width;
  final int height;

  /** Row i of the panel is rows[skip + i]. */
  final int[] rows;

  final int skip;
  final DoubleBuffer values;
  final long offset;
  private final long address;

  Panel(int[] rows, int skip, int width, NativeBuffer storage, long offset) {
    this.rows = rows;
    this.skip = skip;
    this.width = width;
    this.offset = offset;
    first = rows[skip];
    height = rows.length - skip;
    values = storage.view(offset, Math.multiplyExact(height, width));
    address = storage.address(offset);
  }

  /** Wider panels run BLAS faster, but waste more work above the diagonal and shard less well. */
  static int widthFor(Supernodes.Run run) {
    int most = Math.max(64, Math.min(256, run.height() / 12));
    int panels = (run.width() + most - 1) / most;
    return ((run.width() + panels - 1) / panels + 7) & -8;
  }

  /** The entries to reserve, so that the next panel is aligned too. */
  static long size(int height, int width) {
    return ((long) height * width + 7) & -8;
  }

  int row(int i) {
    return rows[skip + i];
  }

  private long at(int i, int j) {
    return address + Double.BYTES * ((long) j * height + i);
  }

  private long at(NativeBuffer scaled, int i, int j) {
    return scaled.address((long) j * height + i);
  }

  /** Moves column j, from its diagonal down, out of a vector indexed by row, leaving zeros. */
  void takeColumn(int j, double[] column) {
    for (int i = j; i < height; i++) {
      int row = rows[skip + i];
      values.put(j * height + i, column[row]);
      column[row] = 0;
    }
  }

  /** Factors the square block. {@code scaled} receives LD, laid out like the panel. */
  void factorSquare(Pivots pivots, NativeBuffer scaled) {
    Blas blas = Blas.current();
    for (int left = 0; left < width; left += STRIP) {
      int count = Math.min(STRIP, width - left);
      updateStrip(blas, left, width, left, count, scaled);
      factorCorner(blas.doubles(STRIP * STRIP), left, count, pivots);
      solveStrip(blas, left + count, width, left, count, pivots, scaled);
    }
  }

  /** Turns the rows from ≤ i &lt; to, below the factored square block, into those of L. */
  void factorRows(int from, int to, Pivots pivots, NativeBuffer scaled) {
    Blas blas = Blas.current();
    for (int left = 0; left < width; left += STRIP) {
      int count = Math.min(STRIP, width - left);
      updateStrip(blas, from, to, left, count, scaled);
      solveStrip(blas, from, to, left, count, pivots, scaled);
    }
  }

  private void updateStrip(Blas blas, int from, int to, int left, int count, NativeBuffer scaled) {
    if (left > 0) {
      long across = at(scaled, left, 0);
      blas.gemm(
          to - from,
          count,
          left,
          -1,
          at(from, 0),
          height,
          across,
          height,
          1,
          at(from, left),
          height);
    }
  }

  private void solveStrip(
      Blas blas, int from, int to, int left, int count, Pivots pivots, NativeBuffer scaled) {
    if (from < to) {
      blas.trsm(to - from, count, at(left, left), height, at(from, left), height);
      for (int j = left; j < left + count; j++) {
        blas.copyThenScale(to - from, at(from, j), at(scaled, from, j), pivots.inverse[first + j]);
      }
    }
  }

  private void factorCorner(double[] block, int left, int count, Pivots pivots) {
    int corner = left * height + left;
    for (int j = 0; j < count; j++) {
      for (int i = j; i < count; i++) {
        block[j * STRIP + i] = values.get(corner + j * height + i);
      }
    }
    for (int j = 0; j < count; j++) {
      double inverse = pivots.accept(first + left + j, block[j * STRIP + j]);
      for (int k = j + 1; k < count; k++) {
        double factor = block[j * STRIP + k] * inverse;
        values.put(corner + j * height + k, factor);
        for (int i = k; i < count; i++) {
          block[k * STRIP + i] -= factor * block[j * STRIP + i];
        }
      }
    }
  }

  /** Subtracts LDLᵀ from a later panel, whose columns include this one's rows from ≤ i &lt; to. */
  void update(Panel target, int from, int to, NativeBuffer scaled) {
    Blas blas = Blas.current();
    int m = height - from;
    int n = to - from;
    int[] place = blas.ints(m);
    target.locate(rows, skip + from, m, place);
    long across = at(scaled, from, 0);
    if (place[m - 1] - place[0] == m - 1) {
      long corner = target.at(place[0], place[0]);
      blas.gemm(m, n, width, -1, at(from, 0), height, across, height, 1, corner, target.height);
      return;
    }
    NativeBuffer product = blas.scratch(CHUNK * n);
    for (int top = 0; top < m; top += CHUNK) {
      int count = Math.min(CHUNK, m - top);
      long down = at(from + top, 0);
      blas.gemm(count, n, width, 1, down, height, across, height, 0, product.address(0), count);
      for (int j = 0; j < n; j++) {
        target.subtract(
            place, j, Math.max(top, j), top + count, product.doubles(), j * count - top);
      }
    }
  }

  private void subtract(int[] place, int j, int from, int to, DoubleBuffer product, int offset) {
    DoubleBuffer own = values;
    int column = place[j] * height;
    for (int i = from; i < to; i++) {
      int at = column + place[i];
      own.put(at, own.get(at) - product.get(offset + i));
    }
  }

  /** Finds the places of some rising rows, which this panel holds, among its own. */
  private void locate(int[] wanted, int from, int count, int[] place) {
    int at = skip;
    for (int i = 0; i < count; i++) {
      int row = wanted[from + i];
      // Rows rise by at least 1, so the place is at most here, and exactly here in a full run.
      int bound = Math.min(rows.length - 1, at + row - rows[at]);
      at = rows[bound] == row ? bound : Arrays.binarySearch(rows, at, bound, row);
      place[i] = at - skip;
    }
  }

  /** This panel's part of x = L⁻¹x. */
  void forward(Blas blas, double[] x, NativeBuffer vector) {
    DoubleBuffer v = vector.doubles();
    v.put(0, x, first, width);
    blas.trsv(false, width, address, height, vector.address(0));
    v.get(0, x, first, width);
    if (height > width) {
      long below = vector.address(width);
      blas.gemv(false, height - width, width, 1, at(width, 0), height, vector.address(0), 0, below);
      for (int i = width; i < height; i++) {
        x[rows[skip + i]] -= v.get(i);
      }
    }
  }

  /** This panel's part of x = L⁻ᵀx. */
  void backward(Blas blas, double[] x, NativeBuffer vector) {
    DoubleBuffer v = vector.doubles();
    v.put(0, x, first, width);
    if (height > width) {
      for (int i = width; i < height; i++) {
        v.put(i, x[rows[skip + i]]);
      }
      long below = vector.address(width);
      blas.gemv(true, height - width, width, -1, at(width, 0), height, below, 1, vector.address(0));
    }
    blas.trsv(true, width, address, height, vector.address(0));
    v.get(0, x, first, width);
  }
}
