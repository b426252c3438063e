package dev.switchback.format.parquet;

import dev.switchback.format.Format;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.format.cell.TypedColumns;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.SpooledInput;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.format.parquet.Transposer.ColumnSource;
import dev.switchback.problem.Spelling;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;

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
    List<ParquetColumn> flat = flatColumns();
    limits.checkDense(rows, flat.size());
    limits
        .reserve()
        .accept((long) BYTES_A_COLUMN * flat.size() + 3L * Double.BYTES * Transposer.BLOCK_CELLS);
    PandasTypes pandas = new PandasTypes(footer);
    List<ParquetColumn> columns =
        flat.stream()
            .filter(column -> !column.isBare() || isText(column))
            .map(column -> pandas.interpret(column, table).warningOfRounding(table))
            .toList();
    List<String> zoned =
        columns.stream().filter(ParquetColumn::isZoned).map(ParquetColumn::name).toList();
    if (!zoned.isEmpty()) {
      table.warn(
          "The times in %s are instants, and were read in UTC. For local dates, save them without a zone."
              .formatted(Spelling.list(zoned)));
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
    TypedColumns typed =
        new TypedColumns(
            columns.stream().map(ParquetColumn::name).toList(),
            columns.stream().map(ParquetColumn::stored).toList(),
            (k, visitor) -> scan(columns.get(k), visitor),
            options,
            limits,
            table);
    pages.restartCount();
    try (Transposer transposer = new Transposer(columns.size(), rows)) {
      for (RowGroup group : footer.getRow_groups()) {
        if (group.getNum_rows() > 0) {
          transposer.transpose(
              group.getNum_rows(),
              k -> source(columns.get(k), group, cell -> typed.text(k, cell)),
              typed::add);
        }
      }
    }
    return typed.build(Format.PARQUET);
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

  /** The schema lists its tree depth first, and each leaf has a chunk in every row group. */
  private List<ParquetColumn> flatColumns() {
    List<ParquetColumn> columns = new ArrayList<>();
    List<String> nested = new ArrayList<>();
    try {
      Iterator<SchemaElement> elements = footer.getSchema().iterator();
      int leaves = 0;
      for (int fields = elements.next().getNum_children(); fields > 0; fields--) {
        SchemaElement field = elements.next();
        if (field.getNum_children() > 0
            || !field.isSetType()
            || field.getRepetition_type() == FieldRepetitionType.REPEATED) {
          nested.add(Spelling.quote(field.getName()));
        } else {
          Optional.ofNullable(ParquetColumn.of(field, leaves))
              .ifPresentOrElse(columns::add, () -> leaveOut(field.getName()));
        }
        leaves += countLeaves(field, elements);
      }
      int chunks = leaves;
      if (elements.hasNext()
          || footer.getRow_groups().stream().anyMatch(group -> group.getColumnsSize() != chunks)) {
        throw damaged("its schema does not match its columns");
      }
    } catch (NoSuchElementException | IndexOutOfBoundsException e) {
      throw damaged("its schema cannot be read");
    }
    if (!nested.isEmpty()) {
      table.warn(
          "Nested columns were left out: %s. Write the parts that are needed as columns of their own."
              .formatted(String.join(", ", nested.subList(0, Math.min(nested.size(), 100)))));
    }
    return columns;
  }

  private static int countLeaves(SchemaElement field, Iterator<SchemaElement> rest) {
    int leaves = 0;
    SchemaElement element = field;
    for (long open = 1; ; element = rest.next()) {
      leaves += element.getNum_children() <= 0 && element.isSetType() ? 1 : 0;
      open += Math.max(0, element.getNum_children()) - 1;
      if (open == 0) {
        return leaves;
      }
    }
  }

  private void leaveOut(String name) {
    table.warn(
        "The column %s holds neither numbers, dates nor text, and was left out."
            .formatted(Spelling.quote(name)));
  }

  private boolean isText(ParquetColumn column) {
    try {
      scan(column, cell -> true);
      return true;
    } catch (IOException notUtf8) {
      leaveOut(column.name());
      return false;
    }
  }

  /** Shows the visitor a text column's values, those of a dictionary once in each row group. */
  private void scan(ParquetColumn column, Predicate<String> visitor) throws IOException {
    boolean[] wanted = {true};
    double[] unused = new double[SURVEY_ROWS];
    for (RowGroup group : footer.getRow_groups()) {
      ColumnSource source =
          source(
              column,
              group,
              cell -> {
                wanted[0] &= visitor.test(cell);
                return 0;
              });
      for (long left = group.getNum_rows(); left > 0 && wanted[0]; left -= SURVEY_ROWS) {
        source.read(unused, (int) Math.min(left, SURVEY_ROWS));
      }
    }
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
