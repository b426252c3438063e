package dev.switchback.dataset.registered;

import dev.switchback.dataset.registered.ColumnPlans.Plan;
import dev.switchback.format.Format;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.problem.Spelling;
import dev.switchback.remote.driver.CellRules;
import dev.switchback.remote.driver.Findings;
import dev.switchback.remote.driver.Survey;
import dev.switchback.remote.table.Cluster;
import dev.switchback.remote.table.Folder;
import dev.switchback.remote.table.Listing;
import dev.switchback.remote.table.RemoteFailure;
import dev.switchback.remote.table.TableColumn;
import dev.switchback.remote.table.TableFiles;
import dev.switchback.remote.table.TableScan;
import dev.switchback.table.DataTable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Describes the files at a location, from all their cells. They are read twice if a first guess at
 * their types was wrong.
 */
public final class Surveyor {
  private static final byte[] PARQUET = "PAR1".getBytes(StandardCharsets.US_ASCII);

  private final Cluster cluster;
  private final Folder folder;
  private final ReadOptions options;
  private final ReadLimits limits;
  private final Map<String, String> reading = new LinkedHashMap<>();

  /**
   * What was found.
   *
   * @param preview a few rows, as a store holds an upload's
   */
  public record Found(Table table, Registration registration, List<double[]> preview) {}

  public Surveyor(Cluster cluster, Folder folder, ReadOptions options, ReadLimits limits) {
    this.cluster = cluster;
    this.folder = folder;
    this.options = options;
    this.limits = limits;
    reading.put("uri", folder.location().toString());
  }

  /**
   * Throws {@link RemoteFailure} unless the files are one table, of which every cell can be read.
   */
  public Found survey() throws IOException {
    Listing listing = cluster.list(folder);
    if (listing.files().isEmpty()) {
      throw RemoteFailure.invalid(
          "There is no file at %s, or only empty and hidden ones. Check the location."
              .formatted(folder.location()));
    }
    new TableLogs(cluster, folder).refuse(listing);
    FolderKeys keys = new FolderKeys(folder.location(), listing);
    if (options.format() == Format.PARQUET
        || (options.format() == null
            && Arrays.equals(
                cluster.head(listing.files().get(0).path(), PARQUET.length), PARQUET))) {
      if (options.delimiter() != null || options.header() != null || options.encoding() != null) {

        throw RemoteFailure.invalid(
            "The files are Parquet, so they cannot take delimiter, header or encoding. Leave that out.");
      }
      return survey(
          new TableFiles(folder, listing.fingerprint(), null),
          listing,
          keys,
          null,
          MissingValues.ofTyped(options));
    }
    Table sample = CsvSniffer.sample(cluster, listing, keys, options, limits);
    Stream.of("encoding", "delimiter", "header")
        .forEach(name -> reading.computeIfAbsent(name, sample.reading()::get));
    if (sample.header() != null) {
      CsvSniffer.requireOneHeader(cluster, listing, sample);
    }
    Function<Boolean, Found> attempt =
        multiLine ->
            survey(
                new TableFiles(folder, listing.fingerprint(), CsvSniffer.layout(sample, multiLine)),
                listing,
                keys,
                sample,
                MissingValues.of(options));
    try {
      return attempt.apply(false);
    } catch (RemoteFailure e) {
      if (!e.malformed()) {
        throw e;
      }
      // A quoted cell may hold a line end. Spark then reads each file from its start, unsplit.
      return attempt.apply(true);
    }
  }

  private Found survey(
      TableFiles files,
      Listing listing,
      FolderKeys keys,
      @Nullable Table sample,
      MissingValues missing) {
    Cluster.Schema schema = cluster.schema(files);
    TableBuilder report = new TableBuilder(CsvSniffer.NOWHERE);
    reading.forEach(report::readWith);
    ColumnPlans columns = new ColumnPlans(schema, keys, sample, options, missing, limits, report);
    TableFiles.Csv csv = files.csv();
    CellChecks checks =
        csv == null ? null : new CellChecks(columns.names(), csv, listing.files().size(), options);
    Survey survey = scan(files, columns, columns.guess(), missing);
    if (survey.rows() == 0 || survey.rows() > Integer.MAX_VALUE) {
      throw RemoteFailure.invalid(
          "The table has %,d rows, and must have from 1 to %,d. Register other files."
              .formatted(survey.rows(), Integer.MAX_VALUE));
    } else if (checks != null) {
      checks.requireWhole(survey);
    }
    List<Plan> plans = columns.settle(survey, csv);
    if (!plans.equals(columns.guess())) {
      survey = scan(files, columns, plans, missing);
    }
    columns.finish(survey);
    if (checks != null) {
      checks.requireOnlyData(survey, report);
    }
    warnOf(schema, keys, report);
    Table table = describe(columns.names(), plans, survey, sample, report);
    return new Found(
        table,
        new Registration(
            folder.location().toString(),
            files.fingerprint(),
            csv,
            missing.markers(),
            plans.stream().map(Plan::rule).toList()),
        preview(table, survey));
  }

  private Survey scan(
      TableFiles files, ColumnPlans columns, List<Plan> plans, MissingValues missing) {
    Map<Integer, TableColumn> all = new TreeMap<>();
    for (int j = 0; j < plans.size(); j++) {
      all.put(j, new TableColumn(columns.names().get(j), plans.get(j).kind(), List.of(), 0));
    }
    CellRules rules = new CellRules(missing, plans.stream().map(Plan::rule).toList(), false);
    TableScan scan = new TableScan(files, all, rules, TableScan.batchRows(all.size()));
    return cluster.scan(
        scan,
        new Survey.Query(scan, rules, columns.doubtful(), limits.levels()),
        Cluster.UNINTERRUPTED);
  }

  private static void warnOf(Cluster.Schema schema, FolderKeys keys, TableBuilder report) {
    for (String name : schema.leftOut()) {
      report.warn(
          "The column %s is left out, because it holds lists, structures or bytes."
              .formatted(Spelling.quote(name)));
    }
    for (String name : schema.stored()) {
      if (keys.has(name)) {
        report.warn(
            "The column %s is in the files and in the folders' names. The folders' values are used. If the two differ, rename the folders."
                .formatted(Spelling.quote(name)));
      }
    }
  }

  private static Table describe(
      List<String> names,
      List<Plan> plans,
      Survey survey,
      @Nullable Table sample,
      TableBuilder report) {
    Map<Integer, List<String>> levels = new HashMap<>();
    Map<Integer, List<Double>> dates = new HashMap<>();
    Map<Integer, Table.Gap> gaps = new HashMap<>();
    Map<Integer, Integer> infinite = new HashMap<>();
    for (int j = 0; j < names.size(); j++) {
      Findings found = survey.column(j);
      DataTable.Kind kind = plans.get(j).kind();
      if (kind != DataTable.Kind.NUMBER) {
        levels.put(j, kind == DataTable.Kind.TEXT ? found.levels() : List.of());
      }
      if (kind == DataTable.Kind.DATE) {
        dates.put(j, List.of());
      }
      if (found.missing() > 0) {
        gaps.put(j, new Table.Gap((int) found.missing(), -1, 0, ""));
      }
      if (found.unread() != null) {
        report.warn(
            "In the column %s, cells such as %s were read as missing. If they are categories, name it in 'text'."
                .formatted(Spelling.quote(names.get(j)), Spelling.quote(found.unread())));
      }
      if (found.infinite() > 0) {
        infinite.put(j, (int) found.infinite());
      }
    }
    boolean named = sample == null || sample.header() != null || names.size() > sample.columns();
    return new Table(
        sample == null ? Format.PARQUET : Format.CSV,
        (int) survey.rows(),
        names.size(),
        false,
        survey.rows() * names.size(),
        named ? names : null,
        levels,
        gaps,
        report.reading(),
        report.warnings(),
        dates,
        Set.of(),
        infinite,
        null);
  }

  private static List<double[]> preview(Table table, Survey survey) {
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < survey.column(0).preview().size(); i++) {
      double[] row = new double[table.columns()];
      for (int j = 0; j < row.length; j++) {
        Object cell = survey.column(j).preview().get(i);
        row[j] =
            cell instanceof String text
                ? Math.max(0, survey.column(j).levels().indexOf(text))
                : cell instanceof Double number ? number : Double.NaN;
      }
      rows.add(row);
    }
    return rows;
  }
}
