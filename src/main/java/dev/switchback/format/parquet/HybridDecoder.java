package dev.switchback.format.parquet;

import java.nio.ByteBuffer;
import org.apache.parquet.column.values.bitpacking.BytePacker;
import org.apache.parquet.column.values.bitpacking.Packer;

/**
 * Parquet's hybrid of repeated and bit-packed runs, for levels and dictionary indices. The
 * library's decoder allocates a whole run at the length that the file claims; this one takes eight
 * at a time.
 */
final class HybridDecoder {
  private static final int GROUP = 8;

  private final ByteBuffer in;
  private final int width;
  private final BytePacker packer;
  private final int[] group = new int[GROUP];
  private long left;
  private boolean packed;
  private int repeated;

  HybridDecoder(ByteBuffer in, int width) {
    this.in = in;
    this.width = width;
    packer = Packer.LITTLE_ENDIAN.newBytePacker(width);
  }

  static long varint(ByteBuffer in) {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.get();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  int next() {
    while (left <= 0) {
      long header = varint(in);
      packed = (header & 1) == 1;
      left = (header >>> 1) * (packed ? GROUP : 1);
      repeated = 0;
      for (int shift = 0; !packed && shift < width; shift += Byte.SIZE) {
        repeated |= Byte.toUnsignedInt(in.get()) << shift;
      }
    }
    int index = (int) (-left-- & (GROUP - 1));
    if (packed && index == 0) {
      unpack();
    }
    return packed ? group[index] : repeated;
  }

  /** Some writers leave the padding out of a page's last group. */
  private void unpack() {
    if (in.remaining() >= width) {
      packer.unpack8Values(in, in.position(), group, 0);
      in.position(in.position() + width);
    } else {
      packer.unpack8Values(ByteBuffer.allocate(width).put(in.get()).put(in), 0, group, 0);
    }
  }
}
