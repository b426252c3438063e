package dev.switchback.linalg.sparse;

import dev.switchback.linalg.blas.Blas;
import dev.switchback.linalg.blas.NativeBuffer;
import java.nio.DoubleBuffer;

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
  private final long address;

  /** In a forward solve, what each row below the square block loses. */
  private final double[] products;

  Panel(int[] rows, int skip, int width, NativeBuffer storage, long offset) {
    this.rows = rows;
    this.skip = skip;
    this.width = width;
    first = rows[skip];
    height = rows.length - skip;
    values = storage.view(offset, Math.multiplyExact(height, width));
    address = storage.address(offset);
    products = new double[height - width];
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

  /**
   * This thread's table from the panel's rows, of n in all, to their places. Room for more follows.
   */
  int[] places(int n) {
    int[] places = Blas.current().ints(2 * n);
    for (int i = 0; i < height; i++) {
      places[rows[skip + i]] = i;
    }
    return places;
  }

  /** Factors the square block strip by strip, and then turns the rows below into those of L. */
  void factor(Pivots pivots) {
    Blas blas = Blas.current();
    for (int left = 0; left < width; left += STRIP) {
      int count = Math.min(STRIP, width - left);
      if (left > 0) {
        long across = scaled(blas.scratch(count * left), left, count, left, pivots);
        blas.gemm(
            width - left,
            count,
            left,
            -1,
            at(left, 0),
            height,
            across,
            count,
            1,
            at(left, left),
            height);
      }
      factorCorner(blas.doubles(STRIP * STRIP), left, count, pivots);
      divide(blas, left + count, width, left, count, pivots);
    }
    divide(blas, width, height, 0, width, pivots);
  }

  /** Divides the rows from ≤ i &lt; to of some columns by the DLᵀ of their square block. */
  private void divide(Blas blas, int from, int to, int left, int count, Pivots pivots) {
    if (from < to) {
      blas.trsm(to - from, count, at(left, left), height, at(from, left), height);
      for (int j = left; j < left + count; j++) {
        blas.scale(to - from, pivots.inverse[first + j], at(from, j));
      }
    }
  }

  /** Writes some rows of LD, in its first columns, and returns their address. */
  private long scaled(NativeBuffer into, int from, int count, int columns, Pivots pivots) {
    DoubleBuffer out = into.doubles();
    for (int j = 0; j < columns; j++) {
      copyScaled(j * height + from, pivots.diagonal[first + j], out, j * count, count);
    }
    return into.address(0);
  }

  private void copyScaled(int from, double factor, DoubleBuffer out, int to, int count) {
    DoubleBuffer own = values;
    for (int i = 0; i < count; i++) {
      out.put(to + i, factor * own.get(from + i));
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

  /**
   * Subtracts LDLᵀ from a later panel, whose columns include this one's rows from ≤ i &lt; to.
   *
   * @param places the target's
   */
  void update(Panel target, int from, int to, int[] places, Pivots pivots) {
    Blas blas = Blas.current();
    int m = height - from;
    int n = to - from;
    int start = (int) size(n, width);
    NativeBuffer scratch = blas.scratch(start + CHUNK * n);
    long across = scaled(scratch, from, n, width, pivots);
    int top = places[row(from)];
    if (places[row(height - 1)] - top == m - 1) {
      blas.gemm(
          m, n, width, -1, at(from, 0), height, across, n, 1, target.at(top, top), target.height);
      return;
    }
    int list = places.length - m;
    for (int i = 0; i < m; i++) {
      places[list + i] = places[rows[skip + from + i]];
    }
    for (int done = 0; done < m; done += CHUNK) {
      int count = Math.min(CHUNK, m - done);
      long down = at(from + done, 0);
      blas.gemm(count, n, width, 1, down, height, across, n, 0, scratch.address(start), count);
      for (int j = 0; j < n; j++) {
        target.subtract(
            places[list + j],
            places,
            list + Math.max(done, j),
            list + done + count,
            scratch.doubles(),
            start + j * count - done - list);
      }
    }
  }

  private void subtract(int j, int[] places, int from, int to, DoubleBuffer product, int offset) {
    DoubleBuffer own = values;
    int column = j * height;
    for (int i = from; i < to; i++) {
      int at = column + places[i];
      own.put(at, own.get(at) - product.get(offset + i));
    }
  }

  /** This thread's vector as high as the panel, with x's entries for the panel's columns. */
  NativeBuffer load(Blas blas, double[] x) {
    NativeBuffer vector = blas.scratch(height);
    vector.doubles().put(0, x, first, width);
    return vector;
  }

  /** Solves with the square block of L or Lᵀ, and copies the answer into x. */
  void solveSquare(Blas blas, boolean transposed, NativeBuffer vector, double[] x) {
    blas.trsv(transposed, width, address, height, vector.address(0));
    vector.doubles().get(0, x, first, width);
  }

  /** Finds the products of the rows from ≤ i &lt; to with the vector. */
  void multiply(Blas blas, int from, int to, NativeBuffer vector) {
    if (from < to) {
      long out = vector.address(from);
      blas.gemv(false, to - from, width, 1, at(from, 0), height, vector.address(0), 0, out);
      vector.doubles().get(from, products, from - width, to - from);
    }
  }

  void subtractProducts(int from, int to, double[] x) {
    for (int i = from; i < to; i++) {
      x[rows[skip + i]] -= products[i - width];
    }
  }

  /** Takes the rows from ≤ i &lt; to, each times its entry of x, off the vector. */
  void subtractTransposed(Blas blas, int from, int to, NativeBuffer vector, double[] x) {
    DoubleBuffer entries = vector.doubles();
    for (int i = from; i < to; i++) {
      entries.put(i, x[rows[skip + i]]);
    }
    long below = vector.address(from);
    blas.gemv(true, to - from, width, -1, at(from, 0), height, below, 1, vector.address(0));
  }
}
