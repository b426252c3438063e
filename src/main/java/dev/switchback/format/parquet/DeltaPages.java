package dev.switchback.format.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.column.values.delta.DeltaBinaryPackingValuesReader;
import org.apache.parquet.io.api.Binary;

/** The delta encodings, with each declared count and length checked before it is allocated. */
final class DeltaPages {
  private static final int LARGEST_BLOCK = 1 << 16;

  private DeltaPages() {}

  /** Decodes at most {@code count} integers, and moves the buffer past them. */
  static ValuesReader integers(ByteBuffer in, int count) throws IOException {
    ByteBuffer header = in.duplicate();
    long block = HybridDecoder.varint(header);
    long miniblocks = HybridDecoder.varint(header);
    long total = HybridDecoder.varint(header);
    if (block < 1
        || block > LARGEST_BLOCK
        || miniblocks < 1
        || miniblocks > block
        || total < 0
        || total > count) {
      throw new IOException("A delta page declares impossible sizes");
    }
    ValuesReader reader = new DeltaBinaryPackingValuesReader();
    ByteBufferInputStream stream = ByteBufferInputStream.wrap(in.slice());
    reader.initFromPage(count, stream);
    in.position(in.position() + (int) stream.position());
    return reader;
  }

  /** Byte arrays after their lengths. If {@code prefixed}, each begins as the one before does. */
  static ValuesReader byteArrays(ByteBuffer in, int count, boolean prefixed) throws IOException {
    ValuesReader prefixes = prefixed ? integers(in, count) : null;
    ValuesReader lengths = integers(in, count);
    return new ValuesReader() {
      private byte[] previous = new byte[0];

      @Override
      public Binary readBytes() {
        int shared =
            Objects.checkIndex(prefixes == null ? 0 : prefixes.readInteger(), previous.length + 1);
        int own = Objects.checkIndex(lengths.readInteger(), in.remaining() + 1);
        previous = Arrays.copyOf(previous, shared + own);
        in.get(previous, shared, own);
        return Binary.fromConstantByteArray(previous);
      }

      @Override
      public void skip() {
        readBytes();
      }
    };
  }
}
