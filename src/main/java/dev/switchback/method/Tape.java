package dev.switchback.method;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Carries a state to bytes and back, bit for bit. One piece of code serves both ways: each call
 * writes and returns its argument, or reads and returns the stored value.
 */
public final class Tape {
  private final boolean reading;
  private ByteBuffer buffer;

  private Tape(boolean reading, ByteBuffer buffer) {
    this.reading = reading;
    this.buffer = buffer;
  }

  public static Tape writer() {
    return new Tape(false, ByteBuffer.allocate(1024));
  }

  public static Tape reader(byte[] bytes) {
    return new Tape(true, ByteBuffer.wrap(bytes));
  }

  public long count(long value) {
    if (reading) {
      return buffer.getLong();
    }
    room(Long.BYTES).putLong(value);
    return value;
  }

  public double number(double value) {
    return Double.longBitsToDouble(count(Double.doubleToRawLongBits(value)));
  }

  /** Reads into the array, or writes it. */
  public void numbers(double[] values) {
    for (int j = 0; j < values.length; j++) {
      values[j] = number(values[j]);
    }
  }

  /** Reads into the list, or writes it. */
  public void texts(List<String> values) {
    int size = (int) count(values.size());
    if (reading) {
      values.clear();
    }
    for (int k = 0; k < size; k++) {
      if (reading) {
        byte[] bytes = new byte[buffer.getInt()];
        buffer.get(bytes);
        values.add(new String(bytes, StandardCharsets.UTF_8));
      } else {
        byte[] bytes = values.get(k).getBytes(StandardCharsets.UTF_8);
        room(Integer.BYTES + bytes.length).putInt(bytes.length).put(bytes);
      }
    }
  }

  /** What has been written. */
  public byte[] bytes() {
    byte[] bytes = new byte[buffer.position()];
    buffer.get(0, bytes);
    return bytes;
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      buffer = ByteBuffer.allocate(2 * buffer.capacity() + bytes).put(buffer.flip());
    }
    return buffer;
  }
}
