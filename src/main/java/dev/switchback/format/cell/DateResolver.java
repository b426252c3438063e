package dev.switchback.format.cell;

import dev.switchback.format.DateOrder;
import dev.switchback.format.cell.DateSpelling.Trait;
import dev.switchback.format.cell.DateSurvey.Clock;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.problem.Spelling;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Settles how one column's dates are read, and warns of what was guessed.
 *
 * @param asked whether the user named the column as dates
 */
record DateResolver(String column, boolean asked, @Nullable DateOrder given, TableBuilder table) {
  /**
   * The order comes from the user, the column's own cells, or else the file's other dates. Null if
   * none settles it.
   */
  @Nullable DateOrder order(DateSurvey survey, Set<DateOrder> shared) {
    String name = Spelling.quote(column);
    String example = Spelling.quote(survey.firstOpen());
    Set<DateOrder> plausible = survey.plausibleOrders();
    DateOrder order = given;
    if (survey.firstOpen().isEmpty()) {
      order = DateOrder.YMD;
    } else if (order != null && !survey.allows(order) && !asked) {
      throw Refusals.invalid(
          "Some cells of the column %s are no dates in the order %s. Give another 'dateOrder', or name the column in 'text'.",
          name, word(order));
    } else if (order == null && plausible.size() == 1) {
      order = plausible.iterator().next();
    } else if (order == null
        && !plausible.isEmpty()
        && (shared.size() == 1 || survey.has(Trait.DOTS))) {
      order = shared.size() == 1 ? shared.iterator().next() : DateOrder.DMY;
      table.warn(
          "In the column %s, day and month could be swapped. %s was read in the order %s. If that is wrong, give 'dateOrder'."
              .formatted(name, example, word(order)));
    } else if (order == null) {
      reportUndecided(example, plausible);
      return null;
    }
    if (!survey.firstOpen().isEmpty()) {
      table.readWith("dateOrder", word(order));
    }
    if (survey.has(Trait.SHORT_YEAR)) {
      table.warn(
          "The column %s has years of two digits, which were read as 1969 to 2068."
              .formatted(name));
    }
    Clock clock = survey.clock();
    if (survey.has(Trait.INTERVAL) || clock == Clock.SPANS) {
      table.warn("The column %s holds intervals, and each was read as its start.".formatted(name));
    }
    if (clock == Clock.CONVERTED) {
      table.warn(
          "The times in the column %s carry a zone, and were converted to UTC.".formatted(name));
    } else if (clock == Clock.LOCAL_DAYS) {
      table.warn(ColumnTypes.localDays(column));
    } else if (clock == Clock.NAMED) {
      table.warn(
          "The times in the column %s name a zone, and were read as its clocks show them. For instants, write offsets such as +01:00."
              .formatted(name));
    }
    return order;
  }

  private void reportUndecided(String example, Set<DateOrder> plausible) {
    String doubt =
        "The column %s holds dates such as %s, %s."
            .formatted(
                Spelling.quote(column),
                example,
                plausible.isEmpty()
                    ? "but no one order of day and month fits them all"
                    : "whose day and month could be swapped");
    String choices =
        plausible.stream()
            .map(order -> "dateOrder=" + word(order))
            .collect(Collectors.joining(" or "));
    String remedy =
        plausible.isEmpty()
            ? "Write them all in one order."
            : "Give " + choices + " to read them as dates.";
    if (asked) {
      throw Refusals.invalid("%s %s", doubt, remedy);
    }
    table.warn(doubt + " It was read as text. " + remedy);
  }

  private static String word(DateOrder order) {
    return order.name().toLowerCase(Locale.ROOT);
  }
}
