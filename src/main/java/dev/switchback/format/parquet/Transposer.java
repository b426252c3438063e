package dev.switchback.format.parquet;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Turns a row group's columns into rows. A group may hold a whole file, so one that is larger than
 * a block passes through a temporary file, and memory does not grow with the group.
 */
final class Transposer implements Closeable {
  static final int BLOCK_CELLS = 1 << 19;

  private final int columns;
  private final int blockRows;

  /** Some rows of every column, one column after another. */
  private final double[] block;

  private final double[] part;
  private final ByteBuffer bytes;
  private @Nullable FileChannel file;

  /** Gives one column's values in order, some at a time. */
  interface ColumnSource {
    void read(double[] into, int count) throws IOException;
  }

  Transposer(int columns, long rows) {
    this.columns = columns;
    blockRows = (int) Math.max(1, Math.min(rows, BLOCK_CELLS / columns));
    block = new double[blockRows * columns];
    part = new double[(int) Math.min(rows, BLOCK_CELLS / 16) + blockRows];
    bytes = ByteBuffer.allocate(Double.BYTES * part.length).order(ByteOrder.nativeOrder());
  }

  /** Takes the columns one after another, and then gives the rows to the sink. */
  void transpose(long rows, IntFunction<ColumnSource> sources, Consumer<double[]> sink)
      throws IOException {
    boolean spills = rows > blockRows;
    for (int j = 0; j < columns; j++) {
      ColumnSource source = sources.apply(j);
      for (long first = 0; first < rows; first += part.length) {
        int count = (int) Math.min(part.length, rows - first);
        source.read(part, count);
        if (spills) {
          write(j * rows + first, count);
        } else {
          System.arraycopy(part, 0, block, j * blockRows, count);
        }
      }
    }
    double[] row = new double[columns];
    for (long first = 0; first < rows; first += blockRows) {
      int count = (int) Math.min(blockRows, rows - first);
      for (int j = 0; spills && j < columns; j++) {
        read(j * rows + first, j * blockRows, count);
      }
      for (int i = 0; i < count; i++) {
        for (int j = 0; j < columns; j++) {
          row[j] = block[j * blockRows + i];
        }
        sink.accept(row);
      }
    }
  }

  private FileChannel file() throws IOException {
    if (file == null) {
      file = FileChannel.open(Files.createTempFile("columns", null), READ, WRITE, DELETE_ON_CLOSE);
    }
    return file;
  }

  private void write(long cell, int count) throws IOException {
    bytes.clear().limit(Double.BYTES * count).asDoubleBuffer().put(part, 0, count);
    while (bytes.hasRemaining()) {
      file().write(bytes, Double.BYTES * cell + bytes.position());
    }
  }

  private void read(long cell, int offset, int count) throws IOException {
    bytes.clear().limit(Double.BYTES * count);
    while (bytes.hasRemaining()) {
      if (file().read(bytes, Double.BYTES * cell + bytes.position()) < 0) {
        throw new EOFException();
      }
    }
    bytes.flip().asDoubleBuffer().get(block, offset, count);
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
