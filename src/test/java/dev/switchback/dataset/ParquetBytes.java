package dev.switchback.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;

/** Writes optional columns of doubles, longs, ints or strings as one plain page each. */
public final class ParquetBytes {
  private ParquetBytes() {}

  public static byte[] of(
      List<SchemaElement> types, List<? extends List<?>> columns, Map<String, String> notes)
      throws IOException {
    int rows = columns.get(0).size();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write("PAR1".getBytes(UTF_8));
    List<SchemaElement> schema =
        new ArrayList<>(List.of(new SchemaElement("table").setNum_children(types.size())));
    List<ColumnChunk> chunks = new ArrayList<>();
    for (int j = 0; j < types.size(); j++) {
      SchemaElement type = types.get(j).setRepetition_type(FieldRepetitionType.OPTIONAL);
      int start = out.size();
      byte[] page = page(columns.get(j));
      Util.writePageHeader(
          new PageHeader(PageType.DATA_PAGE, page.length, page.length)
              .setData_page_header(
                  new DataPageHeader(rows, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
          out);
      out.write(page);
      int bytes = out.size() - start;
      schema.add(type);
      chunks.add(
          new ColumnChunk(start)
              .setMeta_data(
                  new ColumnMetaData(
                      type.getType(),
                      List.of(Encoding.PLAIN, Encoding.RLE),
                      List.of(type.getName()),
                      CompressionCodec.UNCOMPRESSED,
                      rows,
                      bytes,
                      bytes,
                      start)));
    }
    int start = out.size();
    FileMetaData footer =
        new FileMetaData(1, schema, rows, List.of(new RowGroup(chunks, start, rows)));
    notes.forEach(
        (key, value) -> footer.addToKey_value_metadata(new KeyValue(key).setValue(value)));
    Util.writeFileMetaData(footer, out);
    out.write(
        ByteBuffer.allocate(Integer.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(out.size() - start)
            .array());
    out.write("PAR1".getBytes(UTF_8));
    return out.toByteArray();
  }

  /** Each definition level is a run of one. */
  private static byte[] page(List<?> cells) {
    ByteBuffer page = ByteBuffer.allocate(100 * (cells.size() + 1)).order(ByteOrder.LITTLE_ENDIAN);
    page.putInt(2 * cells.size());
    cells.forEach(cell -> page.put((byte) 2).put((byte) (cell == null ? 0 : 1)));
    for (Object cell : cells) {
      if (cell instanceof Double number) {
        page.putDouble(number);
      } else if (cell instanceof Long ticks) {
        page.putLong(ticks);
      } else if (cell instanceof Integer day) {
        page.putInt(day);
      } else if (cell instanceof String text) {
        page.putInt(text.getBytes(UTF_8).length).put(text.getBytes(UTF_8));
      }
    }
    return Arrays.copyOf(page.array(), page.position());
  }
}
