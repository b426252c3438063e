package dev.switchback.format.parquet;

import dev.switchback.format.Format;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.format.cell.ColumnTypes;
import dev.switchback.format.cell.TypedColumns;
import dev.switchback.format.cell.TypedColumns.Stored;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.Signatures;
import dev.switchback.format.common.SpooledInput;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.format.parquet.FooterNotes.RangeIndex;
import dev.switchback.format.parquet.Transposer.ColumnSource;
import dev.switchback.problem.Spelling;
import dev.switchback.table.Dates;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;

/** A Parquet file's flat columns. One page of one column is in memory at a time. */
public final class ParquetFile {
  private static final String MAGIC = "PAR1";
  private static final int TAIL_BYTES = 8;

  /** What the footer takes in memory, for each of its bytes. */
  private static final int FOOTER_GROWTH = 16;

  private static final int BYTES_A_COLUMN = 1000;
  private static final int SURVEY_ROWS = 1024;

  private final FileMetaData footer;
  private final PageSource pages;
  private final TableBuilder table;

  private ParquetFile(SpooledInput spool, ReadLimits limits, TableBuilder table)
      throws IOException {
    this.table = table;
    long length = spool.length(Long.MAX_VALUE);
    byte[] tail = spool.from(Math.max(0, length - TAIL_BYTES)).readNBytes(TAIL_BYTES);
    String end = new String(tail, StandardCharsets.ISO_8859_1);
    if (end.endsWith("PARE")) {
      throw encrypted();
    }
    int size =
        end.length() == TAIL_BYTES && end.endsWith(MAGIC)
            ? ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt()
            : -1;
    if (size < 0 || size > length - TAIL_BYTES) {
      throw damaged("it does not end with its footer, so it may be cut short");
    }
    limits.reserve().accept((long) FOOTER_GROWTH * size);
    footer =
        Thrift.read(
            new FileMetaData(),
            new BufferedInputStream(spool.from(length - TAIL_BYTES - size)),
            size);
    if (footer.isSetEncryption_algorithm()) {
      throw encrypted();
    }
    pages = new PageSource(spool, length, limits);
  }

  /** A header that merely begins with PAR1 is followed by more text, and a file by a page. */
  public static boolean begins(byte[] head) {
    String start =
        new String(head, 0, Math.min(head.length, MAGIC.length() + 1), StandardCharsets.ISO_8859_1);
    String whole = new String(head, StandardCharsets.ISO_8859_1);
    return start.equals(MAGIC + "\25")
        || ((start.startsWith(MAGIC) || start.startsWith("PARE")) && whole.indexOf(0) >= 0);
  }

  public static Table read(
      SpooledInput spool, ReadOptions options, ReadLimits limits, TableBuilder table)
      throws IOException {
    return new ParquetFile(spool, limits, table).read(options, limits);
  }

  static RuntimeException damaged(String cause) {
    return Refusals.invalid(
        "The Parquet file is damaged: %s. Write it again, and send it with curl --data-binary.",
        cause);
  }

  private static RuntimeException encrypted() {
    return Refusals.invalid("The Parquet file is encrypted. Write it again without encryption.");
  }

  private Table read(ReadOptions options, ReadLimits limits) throws IOException {
    long rows = rows(limits);
    List<ParquetColumn> flat = new ParquetSchema(footer, table).flatColumns();
    limits.checkDense(rows, flat.size());
    limits
        .reserve()
        .accept((long) BYTES_A_COLUMN * flat.size() + 3L * Double.BYTES * Transposer.BLOCK_CELLS);
    FooterNotes notes = notes();
    List<ParquetColumn> columns =
        flat.stream()
            .filter(column -> !column.isBare() || isText(column))
            .map(column -> interpret(column, notes).warningOfRounding(table))
            .toList();
    List<String> zoned =
        columns.stream()
            .filter(column -> column.stored() == Stored.INSTANT)
            .map(ParquetColumn::name)
            .toList();
    if (!zoned.isEmpty()) {
      table.warn(FooterNotes.warningOfInstants(zoned));
    }
    if (columns.isEmpty() || rows == 0) {
      throw Refusals.invalid(
          "The Parquet file has no rows, or no column of numbers, dates or text. Lists, maps and structures are not read: write their parts as columns of their own.");
    }
    columns.stream()
        .map(ParquetColumn::name)
        .filter(name -> name.matches("__index_level_\\d+__"))
        .forEach(
            name ->
                table.warn(
                    "The column %s is pandas' index. If it only numbers the rows, leave it out of a matrix with 'except'."
                        .formatted(Spelling.quote(name))));
    pages.restartCount();
    return copy(columns, notes, options, limits);
  }

  private Table copy(
      List<ParquetColumn> columns, FooterNotes notes, ReadOptions options, ReadLimits limits)
      throws IOException {
    long rows = footer.getNum_rows();
    List<String> names = new ArrayList<>(columns.stream().map(ParquetColumn::name).toList());
    List<Stored> types = new ArrayList<>(columns.stream().map(ParquetColumn::stored).toList());
    RangeIndex index =
        notes
            .index()
            .filter(range -> range.spans(rows) && !names.contains(range.name()))
            .orElse(null);
    if (index != null) {
      names.add(index.name());
      types.add(Stored.NUMBER);
      table.warn(
          "The column %s is pandas' index, and comes last."
              .formatted(Spelling.quote(index.name())));
    }
    TypedColumns typed =
        new TypedColumns(
            names,
            types,
            (k, visitor) -> scan(columns.get(k), visitor, value -> true),
            options,
            limits,
            table);
    pages.restartCount();
    try (Transposer transposer = new Transposer(names.size(), rows)) {
      for (RowGroup group : footer.getRow_groups()) {
        if (group.getNum_rows() > 0) {
          transposer.transpose(
              group.getNum_rows(),
              k ->
                  index != null && k == columns.size()
                      ? counter(index)
                      : source(columns.get(k), group, cell -> typed.text(k, cell)),
              typed::add);
        }
      }
    }
    return typed.build(Format.PARQUET);
  }

  /** The index from the coming row on. */
  private ColumnSource counter(RangeIndex index) {
    int[] row = {table.rows()};
    return (into, count) -> {
      for (int i = 0; i < count; i++) {
        into[i] = index.start() + index.step() * row[0]++;
      }
    };
  }

  private FooterNotes notes() {
    Map<String, String> entries = new HashMap<>();
    if (footer.isSetKey_value_metadata()) {
      footer.getKey_value_metadata().stream()
          .filter(KeyValue::isSetValue)
          .forEach(entry -> entries.put(entry.getKey(), entry.getValue()));
    }
    return new FooterNotes(entries);
  }

  /** Periods as their first days, and local midnights as those days. */
  private ParquetColumn interpret(ParquetColumn column, FooterNotes notes) {
    String name = column.name();
    ZoneId zone = notes.zone(name).orElse(null);
    if (column.stored() == Stored.INSTANT && zone != null && isMidnights(column, zone)) {
      table.warn(ColumnTypes.localDays(name));
      return column.as(Stored.DATE, instant -> Dates.dayBeginningAt(instant, zone));
    } else if (column.stored() != Stored.NUMBER || !notes.countsTime(name)) {
      return column;
    } else if (notes.periodMonths(name).isPresent()) {
      int months = notes.periodMonths(name).getAsInt();
      return column.as(Stored.DATE, period -> Dates.ofPeriod(period, months));
    }
    table.warn(notes.warningOfCounts(name));
    return column.as(Stored.NUMBER, count -> count == Dates.NOT_A_TIME ? Double.NaN : count);
  }

  private boolean isMidnights(ParquetColumn column, ZoneId zone) {
    try {
      return scan(
          column,
          cell -> true,
          instant -> Double.isNaN(instant) || !Double.isNaN(Dates.dayBeginningAt(instant, zone)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private long rows(ReadLimits limits) {
    long rows = 0;
    for (RowGroup group : footer.getRow_groups()) {
      if (group.getNum_rows() < 0 || group.getNum_rows() > footer.getNum_rows() - rows) {
        throw damaged("its counts of rows disagree");
      }
      rows += group.getNum_rows();
    }
    if (rows != footer.getNum_rows()) {
      throw damaged("its counts of rows disagree");
    }
    limits.checkDense(rows, 1);
    return rows;
  }

  /** Bytes such as those of a 128-bit integer may be valid UTF-8, but hold control characters. */
  private boolean isText(ParquetColumn column) {
    boolean text;
    try {
      text = scan(column, cell -> cell.chars().noneMatch(Signatures::isControl), value -> true);
    } catch (IOException notUtf8) {
      text = false;
    }
    if (!text) {
      new ParquetSchema(footer, table).leaveOut(column.name());
    }
    return text;
  }

  /**
   * Whether all of a column's values pass their test. The texts of a dictionary are tested once in
   * each row group.
   */
  private boolean scan(ParquetColumn column, Predicate<String> texts, DoublePredicate numbers)
      throws IOException {
    boolean[] passed = {true};
    double[] values = new double[SURVEY_ROWS];
    for (RowGroup group : footer.getRow_groups()) {
      ColumnSource source =
          source(
              column,
              group,
              cell -> {
                passed[0] &= texts.test(cell);
                return 0;
              });
      for (long left = group.getNum_rows(); left > 0 && passed[0]; left -= SURVEY_ROWS) {
        int count = (int) Math.min(left, SURVEY_ROWS);
        source.read(values, count);
        passed[0] &= Arrays.stream(values, 0, count).allMatch(numbers);
      }
    }
    return passed[0];
  }

  /** The decoders meet damaged bytes with exceptions of many types. All mean the same here. */
  private ColumnSource source(
      ParquetColumn column, RowGroup group, ToDoubleFunction<String> texts) {
    ColumnChunk chunk = group.getColumns().get(column.leaf());
    String name = Spelling.quote(column.name());
    if (!chunk.isSetMeta_data() || (chunk.isSetFile_path() && !chunk.getFile_path().isEmpty())) {
      throw Refusals.invalid(
          "The Parquet file only points to the column %s, which lies in another file. Send a file that holds the data.",
          name);
    }
    ChunkReader reader =
        new ChunkReader(pages, column, chunk.getMeta_data(), group.getNum_rows(), texts);
    return (into, count) -> {
      try {
        reader.read(into, count);
      } catch (IOException | RuntimeException e) {
        if (e instanceof CharacterCodingException notUtf8 && column.isBare()) {
          throw notUtf8;
        }
        throw Refusals.ownOr(e, damaged("the column " + name + " cannot be decoded"));
      }
    };
  }
}
