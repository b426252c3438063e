package dev.switchback.format.npy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.switchback.format.Format;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.SpooledInput;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.problem.Spelling;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.stream.LongStream;

/**
 * A NumPy array of one or two dimensions, in either order. A vector is one column.
 *
 * @param start where the numbers begin
 */
public record NpyFile(NpyType type, boolean byColumns, int rows, int columns, int start) {

  private static final int BLOCK_CELLS = 1 << 19;

  public static boolean begins(byte[] head) {
    return new String(head, 0, Math.min(head.length, NpyHeader.MAGIC.length()), ISO_8859_1)
        .equals(NpyHeader.MAGIC);
  }

  public static Table read(
      SpooledInput spool, ReadOptions options, ReadLimits limits, TableBuilder table)
      throws IOException {
    NpyHeader header = NpyHeader.read(spool.from(0));
    NpyRecords records =
        header.descr().startsWith("[") ? new NpyRecords(spool, header, limits) : null;
    long[] sizes = header.sizes();
    if (sizes == null
        || sizes.length == 0
        || sizes.length > (records == null ? 2 : 1)
        || LongStream.of(sizes).anyMatch(size -> size == 0)) {
      throw Refusals.invalid(
          "The array's shape is %s. It must have one or two dimensions, or one if it holds records, and not be empty. Reshape it.",
          Spelling.quote("(" + header.shape() + ")"));
    }
    long columns = sizes.length == 2 ? sizes[1] : 1;
    limits.checkDense(sizes[0], columns);
    int rows = (int) sizes[0];
    if (records != null) {
      checkLength(spool, header, rows, 1, records.recordBytes());
      return records.read(rows, options, limits, table);
    }
    NpyFile file =
        new NpyFile(
            NpyType.of(header.descr()), header.byColumns(), rows, (int) columns, header.length());
    checkLength(spool, header, rows, file.columns, file.type.size());
    int blockRows = Math.min(file.rows, Math.max(1, BLOCK_CELLS / file.columns));
    ByteBuffer block = ByteBuffer.allocate(blockRows * file.columns * file.type.size());
    for (int first = 0; first < file.rows; first += blockRows) {
      int count = Math.min(blockRows, file.rows - first);
      file.fill(block.array(), spool, first, count);
      file.copy(block.order(file.type.order()), count, table);
    }
    return table.build(Format.NPY, file.columns);
  }

  private static void checkLength(
      SpooledInput spool, NpyHeader header, int rows, int columns, int size) throws IOException {
    long expected = header.length() + (long) rows * columns * size;
    long length = spool.length(expected);
    if (length != expected) {
      throw Refusals.invalid(
          "The header declares %d × %d elements, which take %,d bytes, and the file is %s. Save one array with numpy.save, and send it with curl --data-binary.",
          rows, columns, expected, length < expected ? "shorter" : "longer");
    }
  }

  private void fill(byte[] block, SpooledInput spool, long first, int count) throws IOException {
    int size = type.size();
    if (byColumns) {
      for (int j = 0; j < columns; j++) {
        spool
            .from(start + ((long) j * rows + first) * size)
            .readNBytes(block, j * count * size, count * size);
      }
    } else {
      spool.from(start + first * columns * size).readNBytes(block, 0, count * columns * size);
    }
  }

  private void copy(ByteBuffer block, int count, TableBuilder table) {
    double[] row = new double[columns];
    DoubleBuffer doubles = block.asDoubleBuffer();
    boolean plain = !byColumns && type.kind() == 'f' && type.size() == Double.BYTES;
    for (int i = 0; i < count; i++) {
      if (plain) {
        doubles.get(row);
      } else {
        for (int j = 0; j < columns; j++) {
          row[j] = type.at(block, type.size() * (byColumns ? j * count + i : i * columns + j));
        }
      }
      noteGaps(row, table);
      table.dense(row);
    }
  }

  private static void noteGaps(double[] row, TableBuilder table) {
    for (int j = 0; j < row.length; j++) {
      if (Double.isNaN(row[j])) {
        table.gap(j, 0, "NaN");
      }
    }
  }
}
