package dev.switchback.dataset.reference;

import dev.switchback.format.Table;
import dev.switchback.problem.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Finds the columns of a matrix that only label its rows, as dates and ids do. Heuristic. */
final class RowLabels {
  private static final Pattern NAME =
      Pattern.compile(
          "(?i:(.*[_ .])?(id|date)|index|year|rownames|unnamed: \\d+|__index_level_\\d+__)|.*\\p{Ll}I[Dd]");

  /** Text is taken for ids if it has this many distinct values for each row. */
  private static final double DISTINCT_SHARE = 0.8;

  private static final int FEWEST_IDS = 3;
  private static final int MOST_WARNINGS = 10;

  private RowLabels() {}

  /** A column of numbers that the user listed is meant to be there. */
  static List<String> warnings(ChosenRows chosen, ColumnChoice.Choice choice, boolean listed) {
    Table table = chosen.dataset().table();
    List<String> warnings = new ArrayList<>();
    choice
        .wholes()
        .forEach(
            (column, group) -> {
              boolean dates = table.dates().containsKey(column);
              if (dates || isIds(chosen, column)) {
                warnings.add(
                    "The column %s holds %s, and makes %s variables, one for each. %s"
                        .formatted(
                            Spelling.quote(group.column()),
                            dates ? "dates" : "ids, or other values that hardly repeat",
                            group.values().size(),
                            remedy(group.column())));
              }
            });
    if (!listed && !table.sparse()) {
      choice
          .picks()
          .columns()
          .filter(
              j ->
                  !table.levels().containsKey(j)
                      && (table.counters().contains(j) || NAME.matcher(table.name(j)).matches()))
          .forEach(
              j ->
                  warnings.add(
                      "The column %s looks like a row number, an id or a date, and has a variable like any other. %s To keep it without this warning, list it in \"columns\"."
                          .formatted(Spelling.quote(table.name(j)), remedy(table.name(j)))));
    }
    return warnings.subList(0, Math.min(warnings.size(), MOST_WARNINGS));
  }

  private static boolean isIds(ChosenRows chosen, int column) {
    double fewest = Math.max(FEWEST_IDS, DISTINCT_SHARE * chosen.kept().cardinality());
    LoadedDataset dataset = chosen.dataset();
    return dataset.table().levels().getOrDefault(column, List.of()).size() >= fewest
        && dataset.levelsIn(column, chosen.kept()).cardinality() >= fewest;
  }

  private static String remedy(String column) {
    return "If it only labels the rows, leave it out with \"except\": [%s]."
        .formatted(Spelling.quote(column));
  }
}
