package dev.switchback.format.npy;

import dev.switchback.format.common.Floats;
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

  /** The element that begins at this byte. */
  double at(ByteBuffer data, int offset) {
    long bits =
        switch (size) {
          case 1 -> data.get(offset);
          case 2 -> data.getShort(offset);
          case 4 -> data.getInt(offset);
          default -> data.getLong(offset);
        };
    return switch (kind) {
      case 'f' -> real(bits);
      case 'u' -> bits < 0 ? unsigned(bits) : (double) bits;
      case 'b' -> bits == 0 ? 0 : 1;
      default -> (double) bits;
    };
  }

  private double unsigned(long bits) {
    return size < 8 ? (double) (bits + (1L << (8 * size))) : Floats.fromUnsigned(bits);
  }

  private double real(long bits) {
    if (size > 2) {
      return size == 8 ? Double.longBitsToDouble(bits) : Float.intBitsToFloat((int) bits);
    }
    return Floats.fromHalf((short) bits);
  }
}
