package dev.switchback.format.common;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.jspecify.annotations.Nullable;

/**
 * Makes a stream readable many times, since a file's last line can change what its first one means.
 * The stream is drawn on only as far as it is read. A stream of more than a megabyte goes to a
 * temporary file that has no name, so that not even a killed process leaves it behind.
 */
public final class SpooledInput implements Closeable {
  private static final int BLOCK_BYTES = 1 << 20;

  private final InputStream source;
  private final byte[] head;
  private byte[] block = new byte[0];
  private @Nullable FileChannel rest;
  private long size;
  private boolean ended;

  public SpooledInput(InputStream source) throws IOException {
    this.source = source;
    head = source.readNBytes(BLOCK_BYTES);
    size = head.length;
    ended = head.length < BLOCK_BYTES;
  }

  /** The first megabyte, which the caller leaves as it is. */
  public byte[] head() {
    return head;
  }

  /** The length, or any number past {@code most} if the stream is longer than that. */
  public long length(long most) throws IOException {
    while (!ended && size <= most) {
      draw();
    }
    return size;
  }

  public InputStream from(long start) {
    return new InputStream() {
      private long position = start;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
      }

      @Override
      public int read(byte[] into, int from, int length) throws IOException {
        int count = readAt(position, into, from, length);
        position += Math.max(0, count);
        return count;
      }
    };
  }

  private int readAt(long position, byte[] into, int from, int length) throws IOException {
    if (position < head.length) {
      int count = (int) Math.min(length, head.length - position);
      System.arraycopy(head, (int) position, into, from, count);
      return count;
    }
    if (position >= length(position) || rest == null) {
      return -1;
    }
    return rest.read(ByteBuffer.wrap(into, from, length), position);
  }

  private void draw() throws IOException {
    if (rest == null) {
      rest = FileChannel.open(Files.createTempFile("upload", null), READ, WRITE, DELETE_ON_CLOSE);
      block = new byte[BLOCK_BYTES];
      size = 0;
      append(rest, ByteBuffer.wrap(head));
    }
    ByteBuffer drawn = ByteBuffer.wrap(block, 0, source.readNBytes(block, 0, BLOCK_BYTES));
    ended = drawn.limit() < BLOCK_BYTES;
    append(rest, drawn);
  }

  private void append(FileChannel file, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      size += file.write(bytes, size);
    }
  }

  /** The whole stream, for random access. Closing the channel closes this. */
  SeekableByteChannel channel() throws IOException {
    length(Long.MAX_VALUE);
    return rest == null ? new SeekableInMemoryByteChannel(head) : rest;
  }

  @Override
  public void close() throws IOException {
    if (rest != null) {
      rest.close();
    }
  }
}
