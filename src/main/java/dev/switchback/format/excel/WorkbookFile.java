package dev.switchback.format.excel;

import dev.switchback.format.Format;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.format.common.ZipArchive;
import dev.switchback.format.grid.Grid;
import dev.switchback.format.grid.GridReader;
import dev.switchback.format.grid.Line;
import dev.switchback.function.Rows;
import dev.switchback.problem.Spelling;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** One sheet of an .xlsx workbook as a grid. */
public final class WorkbookFile implements Grid {
  private static final int MOST_NAMED = 40;
  private static final int MOST_LISTED = 1000;

  private final Sheet sheet;
  private final SheetCopy facts;
  private final SerialDates dates;
  private final ReadOptions options;
  private final ReadLimits limits;
  private final List<Line> sample = new ArrayList<>();

  private WorkbookFile(
      Sheet sheet, SheetCopy facts, SerialDates dates, ReadOptions options, ReadLimits limits)
      throws IOException {
    this.sheet = sheet;
    this.facts = facts;
    this.dates = dates;
    this.options = options;
    this.limits = limits;
    try (Rows rows = open(Objects.requireNonNullElse(options.skip(), 0))) {
      Line.sample(rows, sample);
    }
  }

  /** Whether the archive is an office document, and no mere container. */
  public static boolean holds(ZipArchive archive) {
    return archive.names().stream()
        .anyMatch(name -> name.matches("(?is).*\\.rels|mimetype|/?xl[/\\\\].*\\.xml"));
  }

  public static Table read(
      ZipArchive archive, ReadOptions options, ReadLimits limits, TableBuilder table)
      throws IOException {
    // The library opens only files that have a name.
    Path file = Files.createTempFile("workbook", null);
    try {
      WorkbookCopy copy = copy(archive, limits, file);
      try (ReadableWorkbook workbook = open(file)) {
        List<Sheet> sheets = workbook.getSheets().toList();
        if (sheets.stream().anyMatch(each -> copy.isLost(each.getId()))) {
          throw damaged();
        }
        Sheet sheet = choose(sheets, copy, options.sheet(), table);
        SheetCopy facts = Objects.requireNonNull(copy.sheet(sheet.getId()));
        limits.checkDense(facts.filledRows - 1L, facts.width);
        report(facts, copy.recalculates(), table);
        table.readWith("sheet", sheet.getName());
        SerialDates dates = new SerialDates(workbook.isDate1904());
        return GridReader.read(
            new WorkbookFile(sheet, facts, dates, options, limits), options, limits, table);
      }
    } finally {
      Files.deleteIfExists(file);
    }
  }

  private static WorkbookCopy copy(ZipArchive archive, ReadLimits limits, Path file)
      throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
      return new WorkbookCopy(archive, limits, out);
    } catch (XMLStreamException | IOException | RuntimeException e) {
      throw Refusals.ownOr(e, damaged());
    }
  }

  private static ReadableWorkbook open(Path file) throws IOException {
    try {
      return new ReadableWorkbook(file.toFile(), new ReadingOptions(true, false));
    } catch (IOException | RuntimeException e) {
      throw damaged();
    }
  }

  static RuntimeException damaged() {
    return Refusals.invalid(
        "The workbook is damaged. Open it in a spreadsheet program and save it again, as .xlsx or as CSV.");
  }

  /** By default, the first visible sheet with several rows of numbers, or else with anything. */
  private static Sheet choose(
      List<Sheet> sheets, WorkbookCopy copy, @Nullable String given, TableBuilder table) {
    Predicate<Sheet> filled =
        sheet ->
            Optional.ofNullable(copy.sheet(sheet.getId()))
                .filter(facts -> facts.width > 0)
                .isPresent();
    List<Sheet> usable = sheets.stream().filter(filled).toList();
    table.sheets(usable.stream().limit(MOST_LISTED).map(Sheet::getName).toList());
    if (usable.isEmpty()) {
      throw Refusals.invalid(
          "The workbook has no sheet with any value. If it holds only formulas, open it in a spreadsheet program and save it.");
    } else if (given != null) {
      Sheet named = find(sheets, given);
      if (!filled.test(named)) {
        throw Refusals.invalid(
            "The sheet %s holds no values. Give one of %s.",
            Spelling.quote(named.getName()), names(usable));
      }
      return named;
    }
    List<Sheet> visible =
        usable.stream().filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE).toList();
    Predicate<Sheet> tabular =
        sheet -> Objects.requireNonNull(copy.sheet(sheet.getId())).mayHoldTable();
    Sheet first =
        Stream.of(visible.stream().filter(tabular).toList(), visible, usable)
            .flatMap(List::stream)
            .findFirst()
            .orElseThrow();
    if (usable.size() > 1) {
      table.warn(
          "Only the sheet %s was read. The workbook also has %s. Give 'sheet' to read another."
              .formatted(
                  Spelling.quote(first.getName()),
                  names(usable.stream().filter(sheet -> !sheet.equals(first)).toList())));
    }
    return first;
  }

  private static Sheet find(List<Sheet> sheets, String given) {
    Function<Predicate<Sheet>, Optional<Sheet>> first =
        test -> sheets.stream().filter(test).findFirst();
    return first
        .apply(sheet -> sheet.getName().equals(given))
        .or(
            () ->
                first.apply(
                    sheet -> Table.tidy(sheet.getName()).equalsIgnoreCase(Table.tidy(given))))
        .or(() -> first.apply(sheet -> Integer.toString(sheet.getIndex()).equals(given)))
        .orElseThrow(
            () ->
                Refusals.invalid(
                    "The workbook has no sheet %s. Give one of %s.",
                    Spelling.quote(given), names(sheets)));
  }

  private static String names(List<Sheet> sheets) {
    return sheets.stream()
            .limit(MOST_NAMED)
            .map(
                sheet ->
                    Spelling.quote(sheet.getName())
                        + (sheet.getVisibility() == SheetVisibility.VISIBLE ? "" : " (hidden)"))
            .collect(Collectors.joining(", "))
        + (sheets.size() > MOST_NAMED ? " and " + (sheets.size() - MOST_NAMED) + " more" : "");
  }

  private static void report(SheetCopy facts, boolean recalculates, TableBuilder table) {
    String remedy =
        " Formulas are never calculated here: open the workbook in a spreadsheet program, and save it.";
    if (facts.emptyFormulas > 0) {
      table.warn(
          "%s formulas have no stored value, the first in %s, and were read as empty cells."
                  .formatted(facts.emptyFormulas, facts.firstEmptyFormula)
              + remedy);
    } else if (recalculates && facts.formulas > 0 && facts.zeroFormulas == facts.formulas) {
      table.warn(
          "Every formula has the stored value 0, which may be a placeholder of the program that wrote the file."
              + remedy);
    }
    if (facts.hiddenRows > 0) {
      table.warn(
          "%s rows are hidden or filtered out in the sheet, and were read like the others."
              .formatted(facts.hiddenRows));
    }
    if (facts.hiddenColumns) {
      table.warn("The sheet has hidden columns, which were read like the others.");
    }
    if (!facts.merges.isEmpty()) {
      table.warn(
          "The sheet has cells that are merged over several rows. Text, dates and the first column were repeated in each of the rows, and other numbers stand in the first alone.");
    }
  }

  @Override
  public Format format() {
    return Format.XLSX;
  }

  @Override
  public char delimiter() {
    return ReadOptions.TYPED;
  }

  @Override
  public List<Line> sample() {
    return sample;
  }

  @Override
  public Rows open(long skip) throws IOException {
    return new SheetRows(
        sheet, facts, dates, line -> line > skip && !options.ignores(line), limits);
  }
}
