package dev.switchback.dataset.registered;

import dev.switchback.format.DateOrder;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.format.cell.ColumnDecoder;
import dev.switchback.format.cell.ColumnSurvey;
import dev.switchback.format.cell.ColumnTypes;
import dev.switchback.format.cell.MissingValues;
import dev.switchback.format.cell.TypedColumns.Stored;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.format.parquet.FooterNotes;
import dev.switchback.problem.Spelling;
import dev.switchback.remote.driver.CellRule;
import dev.switchback.remote.driver.Findings;
import dev.switchback.remote.driver.Survey;
import dev.switchback.remote.table.Cluster;
import dev.switchback.remote.table.RemoteFailure;
import dev.switchback.remote.table.TableColumn;
import dev.switchback.remote.table.TableFiles;
import dev.switchback.table.DataTable.Kind;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses how each column of a registered table is read: first by a guess, then as an upload's is.
 */
final class ColumnPlans {
  /** A column's type, and how its cells are read. */
  record Plan(Kind kind, CellRule rule) {}

  private final Cluster.Schema schema;
  private final FolderKeys keys;
  private final @Nullable Table sample;
  private final FooterNotes notes;
  private final TableBuilder report;
  private final List<String> names;
  private final ColumnTypes types;

  /** The columns whose times may repeat when clocks go back. */
  private final List<Integer> localTimes = new ArrayList<>();

  /**
   * The sample is the start of the first CSV file, or null for Parquet. Warnings go to the report.
   */
  ColumnPlans(
      Cluster.Schema schema,
      FolderKeys keys,
      @Nullable Table sample,
      ReadOptions options,
      MissingValues missing,
      ReadLimits limits,
      TableBuilder report) {
    this.schema = schema;
    this.keys = keys;
    this.sample = sample;
    this.report = report;
    notes = new FooterNotes(schema.notes());
    names =
        IntStream.range(0, schema.columns().size())
            .mapToObj(
                j ->
                    sample != null && j < sample.columns()
                        ? sample.name(j)
                        : Table.tidy(schema.columns().get(j).name()))
            .toList();
    limits.checkColumns(names.size());
    if (names.isEmpty() || Set.copyOf(names).size() < names.size()) {
      throw RemoteFailure.invalid(
          "The table has no column of numbers, text or dates, or two of one name. Rename or add columns.");
    }
    types = new ColumnTypes(names, options, missing, limits, report);
  }

  List<String> names() {
    return names;
  }

  private boolean isSampled(int column) {
    return sample != null && column < sample.columns();
  }

  /** The columns of text that may hold numbers. */
  Set<Integer> doubtful() {
    return IntStream.range(0, names.size())
        .filter(j -> types.given(j) == null ? isSampled(j) : types.given(j) != Kind.TEXT)
        .boxed()
        .collect(Collectors.toSet());
  }

  List<Plan> guess() {
    return IntStream.range(0, names.size()).mapToObj(this::guess).toList();
  }

  private Plan guess(int j) {
    TableColumn declared = schema.columns().get(j);
    if (declared.kind() != Kind.TEXT) {
      CellRule rule = stored(declared);
      return new Plan(types.kindOfStored(j, rule.meant()), rule);
    } else if (sample != null && isSampled(j)) {
      Kind kind = Objects.requireNonNullElse(types.given(j), sample.kind(j));
      boolean comma = kind == Kind.NUMBER && "comma".equals(sample.reading().get("decimal"));
      return new Plan(kind, CellRule.plain(Stored.TEXT, comma));
    }
    Kind given = types.given(j);
    Kind kind = keys.has(names.get(j)) ? keys.kind(names.get(j)) : Kind.TEXT;
    return new Plan(given == null ? kind : given, CellRule.plain(Stored.TEXT, false));
  }

  private CellRule stored(TableColumn column) {
    String name = column.name();
    if (schema.instants().contains(name)) {
      String zone = notes.zone(name).map(ZoneId::getId).orElse(null);
      return new CellRule(Stored.INSTANT, false, "", DateOrder.YMD, false, zone, false, null);
    } else if (column.kind() == Kind.DATE) {
      return CellRule.plain(Stored.DATE, false);
    }
    OptionalInt months = notes.periodMonths(name);
    return new CellRule(
        Stored.NUMBER,
        false,
        "",
        DateOrder.YMD,
        false,
        null,
        notes.countsTime(name),
        months.isPresent() ? months.getAsInt() : null);
  }

  /** What all the cells show, which a survey under the guess has seen. */
  List<Plan> settle(Survey survey, TableFiles.@Nullable Csv csv) {
    List<Plan> plans = new ArrayList<>(guess());
    Map<Integer, ColumnSurvey> texts = new TreeMap<>();
    List<String> instants = new ArrayList<>();
    for (int j = 0; j < plans.size(); j++) {
      CellRule rule = plans.get(j).rule;
      if (rule.stored() == Stored.TEXT) {
        if (isSampled(j) || types.given(j) != null || !keys.has(names.get(j))) {
          texts.put(j, survey.column(j).cells());
        }
      } else if (rule.stored() == Stored.INSTANT && survey.column(j).midnights()) {
        plans.set(j, new Plan(plans.get(j).kind, rule.asLocalDays()));
        report.warn(ColumnTypes.localDays(names.get(j)));
      } else if (rule.stored() == Stored.INSTANT) {
        instants.add(names.get(j));
      } else if (rule.countsTime() && rule.periodMonths() == null) {
        report.warn(notes.warningOfCounts(schema.columns().get(j).name()));
      } else {
        localTimes.add(j);
      }
    }
    if (!instants.isEmpty()) {
      report.warn(FooterNotes.warningOfInstants(instants));
    }
    types
        .decoders(
            texts,
            j ->
                isSampled(j)
                    ? survey.column(j).cells().kind(cell -> false)
                    : survey.column(j).cells().declaredKind(),
            csv == null ? ReadOptions.TYPED : csv.delimiter())
        .forEach(
            (j, decoder) -> {
              plans.set(j, new Plan(decoder.kind(), CellRule.of(decoder)));
              if (decoder instanceof ColumnDecoder.Days days && days.change() != null) {
                localTimes.add(j);
              }
            });
    return plans;
  }

  /** Refuses and warns as an upload does, from a survey under the settled plans. */
  void finish(Survey survey) {
    for (int j = 0; j < names.size(); j++) {
      Findings found = survey.column(j);
      if (found.unread() != null) {
        types.noteUnread(j, found.unread());
      }
    }
    types.refuseUnread(j -> survey.column(j).missing() == survey.rows());
    localTimes.forEach(
        j -> survey.column(j).repeated().ifPresent(time -> types.warnOfRepeat(j, time)));
    notes
        .index()
        .filter(index -> !names.contains(index.name()))
        .ifPresent(
            index ->
                report.warn(
                    "pandas kept the index %s only as a range, which Spark does not read. To use it, save the table after reset_index()."
                        .formatted(Spelling.quote(index.name()))));
  }
}
