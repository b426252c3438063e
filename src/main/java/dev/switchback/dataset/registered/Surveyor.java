package dev.switchback.dataset.registered;

import dev.switchback.format.Format;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.parquet.PandasTypes;
import dev.switchback.problem.Spelling;
import dev.switchback.remote.table.Cluster;
import dev.switchback.remote.table.Folder;
import dev.switchback.remote.table.Listing;
import dev.switchback.remote.table.RemoteFailure;
import dev.switchback.remote.table.Survey;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes the files at a location, in one reading of all their cells on Spark. */
public final class Surveyor {
  private static final byte[] PARQUET = "PAR1".getBytes(StandardCharsets.US_ASCII);

  private final Cluster cluster;
  private final Folder folder;
  private final ReadOptions options;
  private final ReadLimits limits;
  private final Map<String, String> reading = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();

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
    FolderKeys keys = new FolderKeys(folder.location(), listing);
    if (options.format() == Format.PARQUET
        || (options.format() == null
            && Arrays.equals(
                cluster.head(listing.files().get(0).path(), PARQUET.length), PARQUET))) {
      if (options.delimiter() != null
          || options.header() != null
          || options.decimalComma() != null
          || options.encoding() != null) {
        throw RemoteFailure.invalid(
            "The files are Parquet, so they cannot take delimiter, header, decimal or encoding. Leave that out.");
      }
      return survey(
          new TableFiles(folder, listing.fingerprint(), null),
          keys,
          null,
          MissingValues.ofTyped(options));
    }
    Table sample = CsvSniffer.sample(cluster, listing, keys, options, limits);
    Stream.of("encoding", "delimiter", "header", "decimal")
        .forEach(name -> reading.computeIfAbsent(name, sample.reading()::get));
    if (sample.header() != null) {
      CsvSniffer.requireOneHeader(cluster, listing, sample);
    }
    Function<Boolean, Found> attempt =
        multiLine ->
            survey(
                new TableFiles(folder, listing.fingerprint(), CsvSniffer.layout(sample, multiLine)),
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
      TableFiles files, FolderKeys keys, @Nullable Table sample, MissingValues missing) {
    Cluster.Schema schema = cluster.schema(files);
    List<TableColumn> columns = columns(schema.columns(), keys, sample);
    Map<Integer, TableColumn> all = new TreeMap<>();
    columns.forEach(column -> all.put(all.size(), column));
    Survey survey =
        cluster.scan(
            new TableScan(files, all, missing.markers(), TableScan.batchRows(all.size())),
            new Survey.Query(columns.stream().map(TableColumn::kind).toList(), limits.levels()),
            Cluster.UNINTERRUPTED);
    if (survey.rows() == 0 || survey.rows() > Integer.MAX_VALUE) {
      throw RemoteFailure.invalid(
          "The table has %,d rows, and must have from 1 to %,d. Register other files."
              .formatted(survey.rows(), Integer.MAX_VALUE));
    }
    new CellChecks(columns, survey, files.csv(), options).run();
    warnOf(schema, keys);
    Table table = describe(columns, survey, sample);
    return new Found(
        table,
        new Registration(
            folder.location().toString(), files.fingerprint(), files.csv(), missing.markers()),
        preview(table, survey));
  }

  private void warnOf(Cluster.Schema schema, FolderKeys keys) {
    for (String name : schema.leftOut()) {
      warnings.add(
          "The column %s is left out, because it holds lists, structures or bytes."
              .formatted(Spelling.quote(name)));
    }
    PandasTypes pandas = new PandasTypes(schema.pandas());
    for (String name : schema.stored()) {
      if (keys.has(name)) {
        warnings.add(
            "The column %s is in the files and in the folders' names. The folders' values are used. If the two differ, rename the folders."
                .formatted(Spelling.quote(name)));
      } else {
        pandas.warningOfCounts(name).ifPresent(warnings::add);
      }
    }
  }

  /** Names and kinds: the sample's, or else the files' own, unless the user says otherwise. */
  private List<TableColumn> columns(
      List<TableColumn> declared, FolderKeys keys, @Nullable Table sample) {
    int sampled = sample == null ? 0 : sample.columns();
    List<String> names =
        IntStream.range(0, declared.size())
            .mapToObj(
                j ->
                    sample != null && j < sampled
                        ? sample.name(j)
                        : Table.tidy(declared.get(j).name()))
            .toList();
    limits.checkColumns(names.size());
    if (names.isEmpty() || Set.copyOf(names).size() < names.size()) {
      throw RemoteFailure.invalid(
          "The table has no column of numbers, text or dates, or two of one name. Rename or add columns.");
    }
    DataTable.Kind[] kinds =
        IntStream.range(0, names.size())
            .mapToObj(
                j ->
                    sample != null && j < sampled
                        ? sample.kind(j)
                        : keys.has(names.get(j)) ? keys.kind(names.get(j)) : declared.get(j).kind())
            .toArray(DataTable.Kind[]::new);
    Map.of(
            DataTable.Kind.TEXT,
            options.text(),
            DataTable.Kind.NUMBER,
            options.number(),
            DataTable.Kind.DATE,
            options.date())
        .forEach(
            (kind, chosen) -> {
              for (String name : chosen) {
                int j =
                    names.contains(name) || !name.matches("\\d{1,9}")
                        ? names.indexOf(name)
                        : Integer.parseInt(name);
                if (j < 0 || j >= kinds.length) {
                  throw RemoteFailure.invalid(
                      "The table has no column %s. %s"
                          .formatted(Spelling.quote(name), Spelling.suggest(name, names)));
                } else if (kind != DataTable.Kind.TEXT
                    && declared.get(j).kind() != DataTable.Kind.TEXT
                    && declared.get(j).kind() != kind) {
                  throw RemoteFailure.invalid(
                      "The files give the column %s another type. Leave it out of 'number' and 'date'."
                          .formatted(Spelling.quote(name)));
                }
                kinds[j] = kind;
              }
            });
    return IntStream.range(0, kinds.length)
        .mapToObj(j -> new TableColumn(names.get(j), kinds[j], List.of(), 0))
        .toList();
  }

  private Table describe(List<TableColumn> columns, Survey survey, @Nullable Table sample) {
    Map<Integer, List<String>> levels = new HashMap<>();
    Map<Integer, List<Double>> dates = new HashMap<>();
    Map<Integer, Table.Gap> gaps = new HashMap<>();
    for (int j = 0; j < columns.size(); j++) {
      Survey.Findings found = survey.column(j);
      DataTable.Kind kind = columns.get(j).kind();
      if (kind != DataTable.Kind.NUMBER) {
        levels.put(j, kind == DataTable.Kind.TEXT ? found.levels() : List.of());
      }
      if (kind == DataTable.Kind.DATE) {
        dates.put(j, List.of());
      }
      if (found.missing() > 0) {
        gaps.put(j, new Table.Gap((int) found.missing(), -1, 0, ""));
      }
    }
    boolean named = sample == null || sample.header() != null || columns.size() > sample.columns();
    return new Table(
        sample == null ? Format.PARQUET : Format.CSV,
        (int) survey.rows(),
        columns.size(),
        false,
        survey.rows() * columns.size(),
        named ? columns.stream().map(TableColumn::name).toList() : null,
        levels,
        gaps,
        reading,
        warnings,
        dates,
        Set.of());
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
