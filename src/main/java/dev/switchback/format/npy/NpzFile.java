package dev.switchback.format.npy;

import dev.switchback.format.Format;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.Table;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.format.common.ZipArchive;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** A sparse matrix in compressed rows, as {@code scipy.sparse.save_npz} writes it. */
public final class NpzFile {
  private NpzFile() {}

  public static boolean holds(ZipArchive archive) {
    return archive.names().stream().anyMatch(name -> name.endsWith(".npy"));
  }

  public static Table read(ZipArchive archive, ReadLimits limits, TableBuilder table)
      throws IOException {
    if (!archive
        .names()
        .containsAll(List.of("format.npy", "shape.npy", "indptr.npy", "indices.npy", "data.npy"))) {
      throw unsupported();
    }
    try (InputStream format = archive.open("format.npy");
        Elements shape = new Elements(archive.open("shape.npy"));
        Elements starts = new Elements(archive.open("indptr.npy"));
        Elements indices = new Elements(archive.open("indices.npy"));
        Elements data = new Elements(archive.open("data.npy"))) {
      NpyHeader.read(format);
      if (!new String(format.readNBytes(16), StandardCharsets.ISO_8859_1)
              .replace("\0", "")
              .equals("csr")
          || shape.count != 2) {
        throw unsupported();
      }
      long rows = shape.nextIndex(Long.MAX_VALUE);
      long columns = shape.nextIndex(Long.MAX_VALUE);
      limits.checkSparse(rows, columns, data.count);
      if (rows == 0
          || columns == 0
          || starts.count != rows + 1
          || indices.count != data.count
          || starts.next() != 0) {
        throw inconsistent();
      }
      copy(starts, indices, data, (int) columns, limits, table);
      return table.build(Format.NPZ, (int) columns);
    } catch (IOException e) {
      throw ZipArchive.damaged();
    }
  }

  /** As in SciPy, a row's entries may come in any order, and repeated ones are summed. */
  private static void copy(
      Elements starts,
      Elements indices,
      Elements data,
      int width,
      ReadLimits limits,
      TableBuilder table)
      throws IOException {
    limits.reserve().accept(3L * Double.BYTES * width);
    double[] sums = new double[width];
    double[] values = new double[width];
    int[] columns = new int[width];
    BitSet used = new BitSet();
    long entry = 0;
    for (long row = 1; row < starts.count; row++) {
      long end = starts.nextIndex(data.count + 1);
      int count = 0;
      for (; entry < end; entry++) {
        int column = (int) indices.nextIndex(width);
        sums[column] += data.next();
        if (!used.get(column)) {
          used.set(column);
          columns[count++] = column;
        }
      }
      Arrays.sort(columns, 0, count);
      for (int k = 0; k < count; k++) {
        values[k] = sums[columns[k]];
        sums[columns[k]] = 0;
        used.clear(columns[k]);
        if (!Double.isFinite(values[k])) {
          throw Refusals.invalid(
              "Row %d, column %d, counted from 0, is not a finite number. A sparse matrix can have no missing cells.",
              row - 1, columns[k]);
        }
      }
      if (entry != end) {
        throw inconsistent();
      }
      table.sparse(columns, values, count);
    }
    if (entry != data.count) {
      throw inconsistent();
    }
  }

  private static RuntimeException unsupported() {
    return Refusals.invalid(
        "The .npz file holds no sparse matrix in compressed rows. Save one with scipy.sparse.save_npz(file, matrix.tocsr()), or a dense array with numpy.save.");
  }

  private static RuntimeException inconsistent() {
    return Refusals.invalid(
        "The sparse matrix is empty, or its indices do not fit its shape. Save it again with scipy.sparse.save_npz.");
  }

  /** The elements of a vector, in order. */
  private static final class Elements implements Closeable {
    final long count;
    private final InputStream in;
    private final NpyType type;
    private final ByteBuffer element;
    private long taken;

    Elements(InputStream content) throws IOException {
      in = new BufferedInputStream(content, 1 << 16);
      NpyHeader header = NpyHeader.read(in);
      long[] sizes = header.sizes();
      if (sizes == null || sizes.length != 1) {
        throw inconsistent();
      }
      count = sizes[0];
      type = NpyType.of(header.descr());
      element = ByteBuffer.allocate(type.size()).order(type.order());
    }

    /** Reading past the last element makes the archive check the vector's checksum. */
    double next() throws IOException {
      if (in.readNBytes(element.array(), 0, type.size()) < type.size()
          || (++taken == count && in.read() >= 0)) {
        throw inconsistent();
      }
      return type.at(element, 0);
    }

    long nextIndex(long limit) throws IOException {
      double index = next();
      if (!(index >= 0 && index < (double) limit && index == Math.rint(index))) {
        throw inconsistent();
      }
      return (long) index;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
