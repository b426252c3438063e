package dev.switchback.format.grid;

import dev.switchback.format.Format;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.format.cell.ColumnDecoder;
import dev.switchback.format.cell.ColumnSurvey;
import dev.switchback.format.cell.ColumnTypes;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.cell.SummaryLabels;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.format.common.UniqueNames;
import dev.switchback.table.DataTable.Kind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Reads a grid in two passes: one finds each column's type from all its cells, one reads them. */
public final class GridReader {
  private static final int BYTES_A_COLUMN = 1000;

  private final Grid grid;
  private final ReadOptions options;
  private final ReadLimits limits;
  private final TableBuilder table;
  private final MissingValues missing;
  private final GridLayout layout;
  private final TableBody body;
  private final ColumnSurvey[] surveys;
  private int rowCount;

  private GridReader(Grid grid, ReadOptions options, ReadLimits limits, TableBuilder table) {
    this.grid = grid;
    this.options = options;
    this.limits = limits;
    this.table = table;
    int width = Line.usualWidth(grid.sample());
    limits.checkColumns(width - 1L);
    limits.reserve().accept((long) BYTES_A_COLUMN * width);
    missing = MissingValues.of(options);
    layout = GridLayout.of(grid.sample(), options, table);
    surveys = new ColumnSurvey[layout.shapes().width()];
    Arrays.setAll(surveys, j -> new ColumnSurvey(missing));
    body = new TableBody(layout, table, this::survey);
  }

  public static Table read(Grid grid, ReadOptions options, ReadLimits limits, TableBuilder table)
      throws IOException {
    return new GridReader(grid, options, limits, table).read();
  }

  private Table read() throws IOException {
    try (Grid.Rows rows = grid.open(layout.first().number() - 1)) {
      body.read(rows);
    }
    checkRows();
    int[] kept = keptColumns();
    List<String> header = layout.header();
    List<String> names =
        header == null
            ? IntStream.range(0, kept.length).mapToObj(Table::defaultName).toList()
            : UniqueNames.of(IntStream.of(kept).mapToObj(header::get).toList(), table);
    Map<Integer, ColumnSurvey> columns = new TreeMap<>();
    IntStream.range(0, kept.length).forEach(k -> columns.put(k, surveys[kept[k]]));
    ColumnTypes types = new ColumnTypes(names, options, missing, limits, table);
    Map<Integer, ColumnDecoder> decoders =
        types.decoders(columns, k -> kind(surveys[kept[k]]), grid.delimiter());
    copy(kept, decoders.values().toArray(ColumnDecoder[]::new), types);
    types.finish(decoders);
    return table.build(grid.format(), kept.length, header == null ? null : names);
  }

  private void survey(GridRow row) {
    limits.checkDense(++rowCount, layout.shapes().required());
    for (int j = 0; j < surveys.length; j++) {
      row.survey(j, surveys[j], missing);
    }
  }

  private Kind kind(ColumnSurvey survey) {
    boolean keepsTotals = Boolean.FALSE.equals(options.totals());
    return survey.kind(cell -> !keepsTotals && SummaryLabels.isLabel(cell));
  }

  private void checkRows() {
    if (rowCount <= (Boolean.TRUE.equals(options.totals()) ? 1 : 0)) {
      throw GridLayout.noRows();
    } else if (rowCount == 1 && layout.header() == null && grid.format() == Format.CSV) {
      table.warn(
          "The file has one line. If it had more, send it with curl --data-binary: curl -d removes line ends.");
    } else if (layout.shapes().used().count() == 1 && body.hasGaps()) {
      table.warn(
          "The file has one column, and lines without a value were left out. If they are missing cells, write NA in them.");
    }
  }

  /** A column with neither a name nor a value is a margin of the sheet. */
  private int[] keptColumns() {
    List<String> header = layout.header();
    int[] kept =
        IntStream.range(0, surveys.length)
            .filter(j -> !surveys[j].isEmpty() || (header != null && !header.get(j).isEmpty()))
            .toArray();
    limits.checkDense(rowCount, kept.length);
    if (header != null && IntStream.of(kept).anyMatch(j -> holdsFlags(header, j))) {
      table.warn(
          "Columns without a name that hold only status flags, such as p beside a figure, were left out. Indices count the others. To keep one, give it a name.");
      return IntStream.of(kept).filter(j -> !holdsFlags(header, j)).toArray();
    } else if (kept[kept.length - 1] - kept[0] >= kept.length) {
      table.warn(
          "Columns with neither a name nor a value were left out. Indices count the others. If they separate two tables side by side, take only one table's columns.");
    } else if (kept[0] > 0) {
      table.warn(
          "Columns with neither a name nor a value were left out. Indices count the others.");
    }
    return kept;
  }

  /**
   * Whether the column annotates the figures to its left. One that is full may be data, if no other
   * column lacks a name.
   */
  private boolean holdsFlags(List<String> header, int j) {
    return j > 0
        && header.get(j).isEmpty()
        && !header.get(j - 1).isEmpty()
        && surveys[j - 1].hasNumbers()
        && surveys[j].isFlags(
            header.lastIndexOf("") > j || header.subList(1, j).contains("")
                ? Long.MAX_VALUE
                : rowCount);
  }

  /** The last few rows are held back, since they may sum up the others. */
  private void copy(int[] kept, ColumnDecoder[] decoders, ColumnTypes types) throws IOException {
    SummaryRows summary = new SummaryRows(decoders, kept, options.totals(), table);
    double[] values = new double[kept.length];
    Consumer<GridRow> take =
        row -> {
          for (int k = 0; k < kept.length; k++) {
            values[k] = row.read(kept[k], decoders[k]);
            if (Double.isNaN(values[k])) {
              String cell = row.text(kept[k]);
              table.gap(k, row.line(), cell);
              types.noteUnread(k, cell);
            }
          }
          summary.add(row, values);
          table.dense(values);
        };
    List<GridRow> last = new ArrayList<>();
    try (Grid.Rows rows = grid.open(layout.first().number() - 1)) {
      while (table.rows() + last.size() < rowCount) {
        GridRow row = Objects.requireNonNull(rows.next());
        if (body.isData(row)) {
          if (rowCount - table.rows() > SummaryRows.MOST) {
            take.accept(row);
          } else {
            last.add(row.copy());
          }
        }
      }
    }
    for (int i = 0; i < last.size() && !summary.leavesOut(last.subList(i, last.size())); i++) {
      take.accept(last.get(i));
    }
    summary.finish();
  }
}
