package dev.switchback.format.parquet;

import dev.switchback.format.cell.TypedColumns.Stored;
import dev.switchback.format.parquet.PageSource.Page;
import dev.switchback.problem.Spelling;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/** Decodes one column of one row group to numbers, a page at a time. A null is NaN. */
final class ChunkReader {
  private static final int BYTES_A_TEXT_ENTRY = 64;

  private final PageSource pages;
  private final ParquetColumn column;
  private final ToDoubleFunction<String> texts;
  private long rowsLeft;

  private double[] dictionary = new double[0];

  /** A text dictionary's entries. Each is decoded when first used, since some may never be. */
  private @Nullable Binary[] undecoded = new Binary[0];

  private int leftInPage;
  private BooleanSupplier present = () -> true;
  private Values values = () -> Double.NaN;

  /** The page's values, if they are plain doubles and none is null. */
  private @Nullable DoubleBuffer doubles;

  private interface Values {
    double next() throws IOException;
  }

  ChunkReader(
      PageSource pages,
      ParquetColumn column,
      ColumnMetaData chunk,
      long rows,
      ToDoubleFunction<String> texts) {
    this.pages = pages;
    this.column = column;
    this.texts = texts;
    rowsLeft = rows;
    if (chunk.getNum_values() != rows || chunk.getType() != column.element().getType()) {
      throw ParquetFile.damaged(
          "the column " + Spelling.quote(column.name()) + " does not match its description");
    }
    pages.open(chunk);
  }

  /** Fills the start of the array with the next rows. */
  void read(double[] into, int count) throws IOException {
    for (int i = 0; i < count; ) {
      while (leftInPage == 0) {
        begin(pages.next());
      }
      int end = i + Math.min(leftInPage, count - i);
      leftInPage -= end - i;
      if (doubles != null) {
        doubles.get(into, i, end - i);
        i = end;
      }
      for (; i < end; i++) {
        into[i] = present.getAsBoolean() ? values.next() : Double.NaN;
      }
    }
  }

  private void begin(Page page) throws IOException {
    ByteBuffer in = page.content();
    DataPageHeader first = page.header().getData_page_header();
    DataPageHeaderV2 second = page.header().getData_page_header_v2();
    switch (page.header().getType()) {
      case DICTIONARY_PAGE ->
          readDictionary(in, page.header().getDictionary_page_header().getNum_values());
      case DATA_PAGE -> {
        int count = first.getNum_values();
        boolean packed = first.getDefinition_level_encoding() == Encoding.BIT_PACKED;
        ByteBuffer levels =
            !column.isOptional() ? null : take(in, packed ? (count + 7) / Byte.SIZE : in.getInt());
        begin(in, count, levels, packed, first.getEncoding());
      }
      case DATA_PAGE_V2 -> {
        take(in, second.getRepetition_levels_byte_length());
        ByteBuffer levels = take(in, second.getDefinition_levels_byte_length());
        begin(
            in,
            second.getNum_values(),
            column.isOptional() ? levels : null,
            false,
            second.getEncoding());
      }
      default -> {}
    }
  }

  private void begin(
      ByteBuffer in, int count, @Nullable ByteBuffer levels, boolean packed, Encoding encoding)
      throws IOException {
    leftInPage = count;
    rowsLeft -= count;
    if (count < 0 || rowsLeft < 0) {
      throw new IOException("A page has more rows than its group");
    }
    int defined = count;
    present = () -> true;
    if (levels != null && (packed || !isOneRunOfOnes(levels.duplicate(), count))) {
      BooleanSupplier counting = definitions(levels.duplicate(), packed);
      defined = (int) IntStream.range(0, count).filter(i -> counting.getAsBoolean()).count();
      present = definitions(levels, packed);
    }
    boolean plain = encoding == Encoding.PLAIN && column.element().getType() == Type.DOUBLE;
    doubles = plain && defined == count ? in.asDoubleBuffer() : null;
    if (defined > 0) {
      values = values(in, defined, encoding);
    }
  }

  private static boolean isOneRunOfOnes(ByteBuffer levels, int count) {
    return count == 0 || (HybridDecoder.varint(levels) == 2L * count && levels.get() == 1);
  }

  /** The deprecated packing has the first row in a byte's highest bit. */
  private static BooleanSupplier definitions(ByteBuffer levels, boolean packed) {
    if (packed) {
      int[] row = {0};
      return () -> (levels.get(row[0] / Byte.SIZE) << (row[0]++ % Byte.SIZE) & 0x80) != 0;
    }
    HybridDecoder decoder = new HybridDecoder(levels, 1);
    return () -> Objects.checkIndex(decoder.next(), 2) == 1;
  }

  private Values values(ByteBuffer in, int count, Encoding encoding) throws IOException {
    if (encoding == Encoding.PLAIN_DICTIONARY || encoding == Encoding.RLE_DICTIONARY) {
      HybridDecoder indices = new HybridDecoder(in, Objects.checkIndex(in.get(), Integer.SIZE + 1));
      return column.stored() == Stored.TEXT
          ? () -> textEntry(indices.next())
          : () -> dictionary[indices.next()];
    } else if (encoding == Encoding.RLE && column.element().getType() == Type.BOOLEAN) {
      HybridDecoder truths = new HybridDecoder(take(in, in.getInt()), 1);
      return () -> Objects.checkIndex(truths.next(), 2);
    }
    ValuesReader reader = reader(in, count, encoding);
    return column.stored() == Stored.TEXT
        ? () -> texts.applyAsDouble(column.text(reader.readBytes()))
        : () -> column.number().applyAsDouble(reader);
  }

  private ValuesReader reader(ByteBuffer in, int count, Encoding encoding) throws IOException {
    if (encoding.name().startsWith("DELTA")) {
      pages.need(in.capacity() + 2L * Long.BYTES * count);
      return encoding == Encoding.DELTA_BINARY_PACKED
          ? DeltaPages.integers(in, count)
          : DeltaPages.byteArrays(in, count, encoding == Encoding.DELTA_BYTE_ARRAY);
    } else if (encoding != Encoding.PLAIN && encoding != Encoding.BYTE_STREAM_SPLIT) {
      throw new IOException("Values cannot have the encoding " + encoding);
    }
    ValuesReader reader =
        org.apache.parquet.column.Encoding.valueOf(encoding.name())
            .getValuesReader(column.descriptor(), ValuesType.VALUES);
    reader.initFromPage(count, ByteBufferInputStream.wrap(in.slice()));
    return reader;
  }

  private void readDictionary(ByteBuffer in, int count) throws IOException {
    boolean text = column.stored() == Stored.TEXT;
    Objects.checkIndex(count, in.remaining() + 1);
    pages.need(3L * in.capacity() + (long) (text ? BYTES_A_TEXT_ENTRY : Double.BYTES) * count);
    ValuesReader reader = reader(in, count, Encoding.PLAIN);
    dictionary = new double[count];
    undecoded = new Binary[text ? count : 0];
    for (int k = 0; k < count; k++) {
      if (text) {
        undecoded[k] = Binary.fromConstantByteArray(reader.readBytes().getBytes());
      } else {
        dictionary[k] = column.number().applyAsDouble(reader);
      }
    }
  }

  private double textEntry(int index) throws IOException {
    Binary entry = undecoded[index];
    if (entry != null) {
      dictionary[index] = texts.applyAsDouble(column.text(entry));
      undecoded[index] = null;
    }
    return dictionary[index];
  }

  /** The next bytes as a buffer of their own. */
  private static ByteBuffer take(ByteBuffer in, int length) {
    ByteBuffer part = in.slice(in.position(), length);
    in.position(in.position() + length);
    return part;
  }
}
