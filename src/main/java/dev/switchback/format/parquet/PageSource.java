package dev.switchback.format.parquet;

import dev.switchback.format.ReadLimits;
import dev.switchback.format.common.SpooledInput;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import java.util.zip.CRC32;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;

/** Reads and decompresses a file's pages one at a time, into buffers that are used again. */
final class PageSource {
  private static final int MOST_HEADER_BYTES = 1 << 24;

  /** What decoding a page may take, as a multiple of its size. */
  private static final int DECODING_GROWTH = 3;

  private final SpooledInput spool;
  private final long fileLength;
  private final ReadLimits limits;
  private final Codecs codecs = new Codecs();
  private byte[] stored = new byte[0];
  private byte[] plain = new byte[0];
  private long reserved;
  private long decompressed;

  private CompressionCodec codec = CompressionCodec.UNCOMPRESSED;
  private long position;

  /** A page's header, and its content until the next page is read. */
  record Page(PageHeader header, ByteBuffer content) {}

  PageSource(SpooledInput spool, long fileLength, ReadLimits limits) {
    this.spool = spool;
    this.fileLength = fileLength;
    this.limits = limits;
  }

  /** Starts the count of decompressed bytes again, for a second pass. */
  void restartCount() {
    decompressed = 0;
  }

  /** Moves to a column chunk's first page. Some writers give 0 for an absent dictionary. */
  void open(ColumnMetaData chunk) {
    codec = Objects.requireNonNull(chunk.getCodec());
    long dictionary = chunk.getDictionary_page_offset();
    long data = chunk.getData_page_offset();
    position = dictionary > 0 && (dictionary < data || data == 0) ? dictionary : data;
  }

  Page next() throws IOException {
    if (position < 0 || position >= fileLength) {
      throw new EOFException();
    }
    BoundedInputStream in =
        BoundedInputStream.builder()
            .setInputStream(new BufferedInputStream(spool.from(position), 256))
            .get();
    PageHeader header = Thrift.read(new PageHeader(), in, Math.min(MOST_HEADER_BYTES, fileLength));
    position += in.getCount();
    int storedSize = header.getCompressed_page_size();
    int size = header.getUncompressed_page_size();
    if (storedSize < 0 || size < 0 || storedSize > fileLength - position) {
      throw new EOFException();
    }
    decompressed += size;
    limits.checkBytes(decompressed);
    need(storedSize + (long) DECODING_GROWTH * size);
    stored = stored.length < storedSize ? new byte[storedSize] : stored;
    spool.from(position).readNBytes(stored, 0, storedSize);
    position += storedSize;
    if (header.isSetCrc()) {
      CRC32 crc = new CRC32();
      crc.update(stored, 0, storedSize);
      if ((int) crc.getValue() != header.getCrc()) {
        throw ParquetFile.damaged("a page fails its checksum");
      }
    }
    return new Page(header, content(header, storedSize, size).order(ByteOrder.LITTLE_ENDIAN));
  }

  /** In a page of version 2, the levels at its start are never compressed. */
  private ByteBuffer content(PageHeader header, int storedSize, int size) throws IOException {
    DataPageHeaderV2 second = header.getData_page_header_v2();
    int levels =
        second == null
            ? 0
            : second.getRepetition_levels_byte_length() + second.getDefinition_levels_byte_length();
    if (codec == CompressionCodec.UNCOMPRESSED
        || levels == storedSize
        || (second != null && !second.isIs_compressed())) {
      return ByteBuffer.wrap(stored, 0, storedSize);
    }
    plain = plain.length < size ? new byte[size] : plain;
    System.arraycopy(stored, 0, plain, 0, levels);
    codecs.decompress(
        codec,
        ByteBuffer.wrap(stored, levels, storedSize - levels),
        ByteBuffer.wrap(plain, levels, size - levels));
    return ByteBuffer.wrap(plain, 0, size);
  }

  /** Makes sure that this much memory is reserved for the work on one page. */
  void need(long bytes) {
    if (bytes > reserved) {
      limits.reserve().accept(bytes - reserved);
      reserved = bytes;
    }
  }
}
