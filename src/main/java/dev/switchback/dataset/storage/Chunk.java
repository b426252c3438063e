package dev.switchback.dataset.storage;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Some whole rows of a dataset. Stored little-endian as the ints version, rows, entries and sparse
 * (0 or 1); the values as doubles; if sparse, the rows' starts and the entries' columns as ints;
 * and the CRC-32C of all that.
 *
 * @param start row i holds the entries from start[i] up to start[i + 1]
 * @param columns each entry's column; null if every row holds all of them
 */
public record Chunk(int rows, int[] start, int @Nullable [] columns, double[] values) {
  private static final int VERSION = 1;
  private static final int HEADER_BYTES = 4 * Integer.BYTES;

  public int column(int row, int entry) {
    return columns == null ? entry - start[row] : columns[entry];
  }

  public double get(int row, int column) {
    int entry =
        columns == null
            ? start[row] + column
            : Arrays.binarySearch(columns, start[row], start[row + 1], column);
    return entry < 0 ? 0 : values[entry];
  }

  public byte[] encode() {
    int entries = start[rows];
    int indices = columns == null ? 0 : rows + 1 + entries;
    int length = HEADER_BYTES + Double.BYTES * entries + Integer.BYTES * indices;
    ByteBuffer bytes = ByteBuffer.allocate(length + Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    bytes.putInt(VERSION).putInt(rows).putInt(entries).putInt(columns == null ? 0 : 1);
    bytes.asDoubleBuffer().put(values, 0, entries);
    if (columns != null) {
      bytes.position(HEADER_BYTES + Double.BYTES * entries);
      bytes.asIntBuffer().put(start, 0, rows + 1).put(columns, 0, entries);
    }
    return bytes.putInt(length, checksum(bytes.array(), length)).array();
  }

  public static Chunk decode(byte[] stored) {
    ByteBuffer bytes = ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN);
    int length = stored.length - Integer.BYTES;
    if (bytes.getInt() != VERSION || bytes.getInt(length) != checksum(stored, length)) {
      throw new IllegalStateException("A dataset's chunk is damaged, or from a later release");
    }
    int rows = bytes.getInt();
    double[] values = new double[bytes.getInt()];
    int[] columns = bytes.getInt() == 0 ? null : new int[values.length];
    int[] start = new int[rows + 1];
    bytes.asDoubleBuffer().get(values);
    if (columns == null) {
      Arrays.setAll(start, row -> row * (values.length / rows));
    } else {
      bytes.position(HEADER_BYTES + Double.BYTES * values.length);
      bytes.asIntBuffer().get(start).get(columns);
    }
    return new Chunk(rows, start, columns, values);
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
