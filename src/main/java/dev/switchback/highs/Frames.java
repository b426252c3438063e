package dev.switchback.highs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The messages between the service and a helper process. Each is its length in bytes, and then
 * tagged values: numbers, texts, arrays and nulls.
 */
final class Frames {
  /** A message from the helper begins with one of these. */
  static final int RETURNED = 0;

  static final int FOUND = 1;
  static final int BOUNDED = 2;

  private static final byte NULL = 0;
  private static final byte INT = 1;
  private static final byte DOUBLE = 2;
  private static final byte TEXT = 3;
  private static final byte INTS = 4;
  private static final byte DOUBLES = 5;
  private static final byte OUT_INTS = 6;
  private static final byte OUT_DOUBLES = 7;

  /** An int[] or a double[] that the function fills. Only its length travels with the call. */
  record Out(Object array) {}

  private Frames() {}

  static ByteBuffer allocate(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  static ByteBuffer encode(List<? extends @Nullable Object> values) {
    long size = values.stream().mapToLong(Frames::size).sum();
    ByteBuffer frame = allocate(Math.toIntExact(Integer.BYTES + size)).putInt((int) size);
    values.forEach(value -> put(frame, value));
    return frame.flip();
  }

  private static long size(@Nullable Object value) {
    if (value instanceof String text) {
      return 5L + text.getBytes(UTF_8).length;
    }
    if (value instanceof int[] ints) {
      return 5 + 4L * ints.length;
    }
    if (value instanceof double[] doubles) {
      return 5 + 8L * doubles.length;
    }
    return value == null ? 1 : value instanceof Double ? 9 : 5;
  }

  private static void put(ByteBuffer frame, @Nullable Object value) {
    if (value == null) {
      frame.put(NULL);
    } else if (value instanceof Integer number) {
      frame.put(INT).putInt(number);
    } else if (value instanceof Double number) {
      frame.put(DOUBLE).putDouble(number);
    } else if (value instanceof String text) {
      byte[] bytes = text.getBytes(UTF_8);
      frame.put(TEXT).putInt(bytes.length).put(bytes);
    } else if (value instanceof int[] ints) {
      frame.put(INTS).putInt(ints.length).asIntBuffer().put(ints);
      frame.position(frame.position() + 4 * ints.length);
    } else if (value instanceof double[] doubles) {
      frame.put(DOUBLES).putInt(doubles.length).asDoubleBuffer().put(doubles);
      frame.position(frame.position() + 8 * doubles.length);
    } else if (((Out) value).array() instanceof int[] ints) {
      frame.put(OUT_INTS).putInt(ints.length);
    } else {
      frame.put(OUT_DOUBLES).putInt(((double[]) ((Out) value).array()).length);
    }
  }

  /** The values of a message whose length has been read. */
  static List<@Nullable Object> decode(ByteBuffer body) {
    List<@Nullable Object> values = new ArrayList<>();
    while (body.hasRemaining()) {
      values.add(get(body));
    }
    return values;
  }

  private static @Nullable Object get(ByteBuffer body) {
    byte tag = body.get();
    return switch (tag) {
      case NULL -> null;
      case INT -> Integer.valueOf(body.getInt());
      case DOUBLE -> Double.valueOf(body.getDouble());
      case TEXT -> {
        byte[] bytes = new byte[body.getInt()];
        body.get(bytes);
        yield new String(bytes, UTF_8);
      }
      case INTS -> {
        int[] ints = new int[body.getInt()];
        body.asIntBuffer().get(ints);
        body.position(body.position() + 4 * ints.length);
        yield ints;
      }
      case DOUBLES -> {
        double[] doubles = new double[body.getInt()];
        body.asDoubleBuffer().get(doubles);
        body.position(body.position() + 8 * doubles.length);
        yield doubles;
      }
      default -> new Out(tag == OUT_INTS ? new int[body.getInt()] : new double[body.getInt()]);
    };
  }
}
