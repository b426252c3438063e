package dev.switchback.bench;

import io.airlift.compress.snappy.SnappyCompressor;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;

/** Writes doubles as pandas does by default: optional columns, Snappy, and one row group. */
final class ParquetWriter {
  private static final byte[] MAGIC = {'P', 'A', 'R', '1'};

  private ParquetWriter() {}

  /** The block of rows is repeated, and each repeat is one page of every column. */
  static void write(double[][] block, int repeats, Path file) throws IOException {
    long rows = (long) block.length * repeats;
    List<SchemaElement> schema =
        new ArrayList<>(List.of(new SchemaElement("table").setNum_children(block[0].length)));
    List<ColumnChunk> chunks = new ArrayList<>();
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      out.write(MAGIC);
      long offset = MAGIC.length;
      for (int j = 0; j < block[0].length; j++) {
        byte[] page = page(block, j);
        for (int k = 0; k < repeats; k++) {
          out.write(page);
        }
        long bytes = (long) page.length * repeats;
        schema.add(
            new SchemaElement("c" + j)
                .setType(Type.DOUBLE)
                .setRepetition_type(FieldRepetitionType.OPTIONAL));
        chunks.add(
            new ColumnChunk(offset)
                .setMeta_data(
                    new ColumnMetaData(
                        Type.DOUBLE,
                        List.of(Encoding.PLAIN, Encoding.RLE),
                        List.of("c" + j),
                        CompressionCodec.SNAPPY,
                        rows,
                        Double.BYTES * rows,
                        bytes,
                        offset)));
        offset += bytes;
      }
      ByteArrayOutputStream footer = new ByteArrayOutputStream();
      Util.writeFileMetaData(
          new FileMetaData(1, schema, rows, List.of(new RowGroup(chunks, offset, rows))), footer);
      footer.writeTo(out);
      out.write(
          ByteBuffer.allocate(Integer.BYTES)
              .order(ByteOrder.LITTLE_ENDIAN)
              .putInt(footer.size())
              .array());
      out.write(MAGIC);
    }
  }

  private static byte[] page(double[][] block, int column) throws IOException {
    // No value is null, so the definition levels are one run of ones.
    ByteArrayOutputStream levels = new ByteArrayOutputStream();
    BytesUtils.writeUnsignedVarInt(2 * block.length, levels);
    levels.write(1);
    ByteBuffer plain =
        ByteBuffer.allocate(Integer.BYTES + levels.size() + Double.BYTES * block.length)
            .order(ByteOrder.LITTLE_ENDIAN);
    plain.putInt(levels.size()).put(levels.toByteArray());
    Stream.of(block).forEach(row -> plain.putDouble(row[column]));
    SnappyCompressor snappy = new SnappyCompressor();
    byte[] packed = new byte[snappy.maxCompressedLength(plain.capacity())];
    int length = snappy.compress(plain.array(), 0, plain.capacity(), packed, 0, packed.length);
    ByteArrayOutputStream page = new ByteArrayOutputStream();
    Util.writePageHeader(
        new PageHeader(PageType.DATA_PAGE, plain.capacity(), length)
            .setData_page_header(
                new DataPageHeader(block.length, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
        page);
    page.write(packed, 0, length);
    return page.toByteArray();
  }
}
