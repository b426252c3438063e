package dev.switchback.format.npy;

import dev.switchback.format.Format;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.format.cell.TypedColumns;
import dev.switchback.format.cell.TypedColumns.Stored;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.SpooledInput;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.problem.Spelling;
import dev.switchback.table.Dates;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A NumPy array of records, as {@code DataFrame.to_records} gives: a table with named columns. */
final class NpyRecords {
  private static final Pattern FIELD =
      Pattern.compile(
          "\\G[\\[,] ?\\((?:'((?:[^'\\\\]++|\\\\.)*+)'|\"((?:[^\"\\\\]++|\\\\.)*+)\"), ?'([^']*+)'\\)");
  private static final Pattern ESCAPE =
      Pattern.compile("\\\\(?:x(\\p{XDigit}{2})|u(\\p{XDigit}{4})|U(000\\p{XDigit}{5})|(.))");
  private static final Pattern TEXT = Pattern.compile("([<>|])([SU])(\\d{1,6})");
  private static final Pattern DATE = Pattern.compile("<M8\\[(D|h|m|s|ms|us|ns)]");
  private static final Map<String, Long> TICKS_A_DAY =
      Map.of(
          "D",
          1L,
          "h",
          24L,
          "m",
          1440L,
          "s",
          86_400L,
          "ms",
          86_400_000L,
          "us",
          Dates.MICROS_A_DAY,
          "ns",
          1000 * Dates.MICROS_A_DAY);
  private static final int LONGEST_RECORD = 1 << 22;

  /** A column's place in the record. Text has an encoding, and any other type a number. */
  private record Field(
      String name,
      Stored stored,
      int offset,
      int size,
      Charset encoding,
      ToDoubleFunction<ByteBuffer> number) {}

  private final SpooledInput spool;
  private final NpyHeader header;
  private final List<Field> fields = new ArrayList<>();
  private int recordBytes;

  NpyRecords(SpooledInput spool, NpyHeader header, ReadLimits limits) {
    this.spool = spool;
    this.header = header;
    Matcher field = FIELD.matcher(header.descr());
    int end = 0;
    while (field.find() && recordBytes <= LONGEST_RECORD) {
      end = field.end();
      fields.add(
          field(
              unescape(field.group(1) == null ? field.group(2) : field.group(1)),
              field.group(3),
              recordBytes));
      recordBytes += fields.get(fields.size() - 1).size();
      limits.checkColumns(fields.size());
    }
    if (end != header.descr().length() - 1 || recordBytes == 0 || recordBytes > LONGEST_RECORD) {
      throw Refusals.invalid(
          "The array's records are nested, empty or too long. Give each field one number, date or short text.");
    }
  }

  private static String unescape(String literal) {
    return ESCAPE
        .matcher(literal)
        .replaceAll(
            escape -> {
              String hex = escape.group().substring(2);
              String plain =
                  escape.group(4) == null
                      ? Character.toString(Integer.parseInt(hex, 16))
                      : escape.group(4).replace('n', '\n').replace('t', '\t').replace('r', '\r');
              return Matcher.quoteReplacement(plain);
            });
  }

  private static Field field(String name, String descr, int offset) {
    Matcher text = TEXT.matcher(descr);
    Matcher date = DATE.matcher(descr);
    if (text.matches()) {
      boolean wide = text.group(2).equals("U");
      Charset encoding =
          wide
              ? Charset.forName(text.group(1).equals(">") ? "UTF-32BE" : "UTF-32LE")
              : StandardCharsets.UTF_8;
      return new Field(
          name,
          Stored.TEXT,
          offset,
          Integer.parseInt(text.group(3)) * (wide ? Integer.BYTES : 1),
          encoding,
          record -> Double.NaN);
    } else if (date.matches()) {
      long ticks = Objects.requireNonNull(TICKS_A_DAY.get(date.group(1)));
      return new Field(
          name,
          Stored.DATE,
          offset,
          Long.BYTES,
          StandardCharsets.UTF_8,
          record -> days(record.order(ByteOrder.LITTLE_ENDIAN).getLong(offset), ticks));
    }
    NpyType type = NpyType.of(descr);
    return new Field(
        name,
        Stored.NUMBER,
        offset,
        type.size(),
        StandardCharsets.UTF_8,
        record -> type.at(record.order(type.order()), offset));
  }

  /** The least long is NumPy's "not a time". */
  private static double days(long time, long ticksADay) {
    long ticks = Math.floorMod(time, ticksADay);
    long micros =
        ticksADay > Dates.MICROS_A_DAY ? ticks / 1000 : ticks * (Dates.MICROS_A_DAY / ticksADay);
    return time == Long.MIN_VALUE ? Double.NaN : Dates.of(Math.floorDiv(time, ticksADay), micros);
  }

  int recordBytes() {
    return recordBytes;
  }

  Table read(int rows, ReadOptions options, ReadLimits limits, TableBuilder table)
      throws IOException {
    limits.checkDense(rows, fields.size());
    limits.reserve().accept(1000L * fields.size());
    TypedColumns columns =
        new TypedColumns(
            fields.stream().map(Field::name).toList(),
            fields.stream().map(Field::stored).toList(),
            TypedColumns.TextScan.NONE,
            options,
            limits,
            table);
    double[] row = new double[fields.size()];
    InputStream in = new BufferedInputStream(spool.from(header.length()), 1 << 18);
    ByteBuffer record = ByteBuffer.allocate(recordBytes);
    for (int i = 0; i < rows; i++) {
      in.readNBytes(record.array(), 0, recordBytes);
      for (int k = 0; k < row.length; k++) {
        Field field = fields.get(k);
        row[k] =
            field.stored() == Stored.TEXT
                ? columns.text(k, text(field, record))
                : field.number().applyAsDouble(record);
      }
      columns.add(row);
    }
    return columns.build(Format.NPY);
  }

  /** NumPy pads text with zeros. */
  private static String text(Field field, ByteBuffer record) {
    try {
      CharBuffer text =
          field.encoding().newDecoder().decode(record.slice(field.offset(), field.size()));
      while (text.hasRemaining() && text.get(text.limit() - 1) == 0) {
        text.limit(text.limit() - 1);
      }
      return text.toString();
    } catch (CharacterCodingException e) {
      throw Refusals.invalid(
          "The field %s holds bytes that are not %s. Save it as Unicode text.",
          Spelling.quote(field.name()), field.encoding());
    }
  }
}
