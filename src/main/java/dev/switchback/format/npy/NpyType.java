package dev.switchback.format.npy;

import dev.switchback.format.common.Refusals;
import dev.switchback.problem.Spelling;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A NumPy element type: floats, integers, unsigned integers or booleans of a size in bytes. */
record NpyType(char kind, int size, ByteOrder order) {

  static NpyType of(String descr) {
    if (!descr.matches("[<>|=]?(f[248]|[iu][1248]|b1)")) {
      throw Refusals.invalid(
          "The array's type is %s, and only real numbers and booleans are read. Save array.astype(float).",
          Spelling.quote(descr));
    }
    int last = descr.length() - 1;
    ByteOrder order = descr.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    return new NpyType(descr.charAt(last - 1), descr.charAt(last) - '0', order);
  }

  double get(ByteBuffer data, int index) {
    long bits =
        switch (size) {
          case 1 -> data.get(index);
          case 2 -> data.getShort(2 * index);
          case 4 -> data.getInt(4 * index);
          default -> data.getLong(8 * index);
        };
    return switch (kind) {
      case 'f' -> real(bits);
      case 'u' -> bits < 0 ? unsigned(bits) : (double) bits;
      case 'b' -> bits == 0 ? 0 : 1;
      default -> (double) bits;
    };
  }

  private double unsigned(long bits) {
    // The low bit is kept, so that the halved number rounds as the whole would.
    return size < 8
        ? (double) (bits + (1L << (8 * size)))
        : 2.0 * (double) ((bits >>> 1) | (bits & 1));
  }

  private double real(long bits) {
    if (size > 2) {
      return size == 8 ? Double.longBitsToDouble(bits) : Float.intBitsToFloat((int) bits);
    }
    // Half precision: a sign, 5 bits of exponent and 10 of fraction.
    int exponent = (int) (bits >> 10) & 31;
    double fraction = (double) (bits & 1023);
    if (exponent == 31) {
      return Double.NaN;
    }
    double magnitude =
        exponent == 0 ? Math.scalb(fraction, -24) : Math.scalb(1024 + fraction, exponent - 25);
    return bits < 0 ? -magnitude : magnitude;
  }
}
