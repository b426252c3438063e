package dev.switchback.format.parquet;

import dev.switchback.format.common.Refusals;
import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.CompressionCodec;
import org.brotli.dec.BrotliInputStream;

/** Decompresses pages. Not for several threads at once. */
final class Codecs {
  private static final int HADOOP_HEADER_BYTES = 8;

  private final Decompressor snappy = new SnappyDecompressor();
  private final Decompressor lz4 = new Lz4Decompressor();
  private final Decompressor zstd = new ZstdDecompressor();

  /** Fills what remains of {@code out} exactly. Both buffers are views of arrays. */
  void decompress(CompressionCodec codec, ByteBuffer in, ByteBuffer out) throws IOException {
    int produced =
        switch (codec) {
          case UNCOMPRESSED -> out.slice().put(in).position();
          case SNAPPY -> block(snappy, in, out);
          case ZSTD -> block(zstd, in, out);
          case LZ4_RAW -> block(lz4, in, out);
          case LZ4 -> isFramed(in, out.remaining()) ? frames(in, out) : block(lz4, in, out);
          case GZIP -> drain(new GZIPInputStream(stream(in), 1 << 16), out);
          case BROTLI -> drain(new BrotliInputStream(stream(in)), out);
          default ->
              throw Refusals.invalid(
                  "The Parquet file is compressed with %s, which is not read here. Save it with Snappy or Zstandard.",
                  codec);
        };
    if (produced != out.remaining()) {
      throw new IOException("A page has another length than its header says");
    }
  }

  private static int block(Decompressor codec, ByteBuffer in, ByteBuffer out) {
    return codec.decompress(
        in.array(),
        in.arrayOffset() + in.position(),
        in.remaining(),
        out.array(),
        out.arrayOffset() + out.position(),
        out.remaining());
  }

  /** The old LZ4 codec is a bare block from some writers, and Hadoop's frames from others. */
  private static boolean isFramed(ByteBuffer in, int length) {
    return in.remaining() > HADOOP_HEADER_BYTES
        && Integer.compareUnsigned(in.getInt(in.position()), length) <= 0
        && Integer.compareUnsigned(
                in.getInt(in.position() + Integer.BYTES), in.remaining() - HADOOP_HEADER_BYTES)
            <= 0;
  }

  /** Each frame is its decompressed length, and then blocks that each follow their own length. */
  private int frames(ByteBuffer in, ByteBuffer out) {
    ByteBuffer rest = out.duplicate();
    while (in.hasRemaining()) {
      for (int left = in.getInt(); left > 0; ) {
        int length = in.getInt();
        int produced = block(lz4, in.duplicate().limit(in.position() + length), rest);
        in.position(in.position() + length);
        rest.position(rest.position() + produced);
        left -= produced;
      }
    }
    return rest.position() - out.position();
  }

  private static InputStream stream(ByteBuffer in) {
    return new ByteArrayInputStream(in.array(), in.arrayOffset() + in.position(), in.remaining());
  }

  private static int drain(InputStream decompressed, ByteBuffer out) throws IOException {
    try (decompressed) {
      int count =
          decompressed.readNBytes(out.array(), out.arrayOffset() + out.position(), out.remaining());
      return decompressed.read() < 0 ? count : -1;
    }
  }
}
