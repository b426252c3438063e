package dev.switchback.format.cell;

import dev.switchback.format.DateOrder;
import dev.switchback.format.cell.DateSpelling.Trait;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Whether a column's cells are dates, and in which order of day and month. */
final class DateSurvey implements Serializable {
  private static final long serialVersionUID = 1;

  /** After this many cells that are no dates, and fewer that are, the search stops. */
  private static final int MOST_OTHERS = 20;

  /** The orders in which every cell such as 01/02/2024 is a date. */
  private final Set<DateOrder> orders = EnumSet.allOf(DateOrder.class);

  private final Set<Trait> traits = EnumSet.noneOf(Trait.class);
  private long dates;
  private long yearSpans;
  private long others;
  private final List<String> firstOthers = new ArrayList<>();
  private String firstOpen = "";
  private boolean allMidnight = true;
  private boolean allMayBeSpans = true;
  private boolean zoned;
  private boolean named;
  private int leastOffset = Integer.MAX_VALUE;
  private int greatestOffset = Integer.MIN_VALUE;

  /** How a column's times are read. */
  enum Clock {
    /** No cell says anything of a zone. */
    PLAIN,
    /** Every time is UTC already. */
    UTC,
    /** The times are converted to UTC. */
    CONVERTED,
    /** Every time is midnight where it was written, and stands for that day. */
    LOCAL_DAYS,
    /** What looks like an offset is the end of an interval, since it moves with the time. */
    SPANS,
    /** A zone's name gives no offset, so the clock's time is kept. */
    NAMED
  }

  /** Counts a cell that is not missing, and tells whether it is a date. */
  boolean add(String cell) {
    DateSpelling date = mayBeDates() ? DateSpelling.parse(cell) : null;
    Set<DateOrder> valid = date == null ? Set.of() : date.possibleOrders();
    if (date == null || valid.isEmpty()) {
      if (others++ < MOST_OTHERS) {
        firstOthers.add(cell);
      }
      return false;
    }
    dates++;
    yearSpans += date.traits().contains(Trait.YEAR_SPAN) ? 1 : 0;
    traits.addAll(date.traits());
    orders.retainAll(valid);
    firstOpen = date.order() == null && firstOpen.isEmpty() ? cell : firstOpen;
    ClockTime time = date.time();
    allMidnight &= time.isMidnight();
    allMayBeSpans &= time.mayBeSpan();
    zoned |= time.zoned();
    named |= time.named();
    leastOffset = Math.min(leastOffset, time.offset());
    greatestOffset = Math.max(greatestOffset, time.offset());
    return true;
  }

  /** Adds what was found in later rows. */
  void merge(DateSurvey later) {
    orders.retainAll(later.orders);
    traits.addAll(later.traits);
    dates += later.dates;
    yearSpans += later.yearSpans;
    others += later.others;
    later.firstOthers.stream().limit(MOST_OTHERS - firstOthers.size()).forEach(firstOthers::add);
    firstOpen = firstOpen.isEmpty() ? later.firstOpen : firstOpen;
    allMidnight &= later.allMidnight;
    allMayBeSpans &= later.allMayBeSpans;
    zoned |= later.zoned;
    named |= later.named;
    leastOffset = Math.min(leastOffset, later.leastOffset);
    greatestOffset = Math.max(greatestOffset, later.greatestOffset);
  }

  Clock clock() {
    if (!zoned) {
      return named ? Clock.NAMED : Clock.PLAIN;
    } else if (leastOffset == 0 && greatestOffset == 0) {
      return Clock.UTC;
    } else if (allMayBeSpans && !allMidnight && leastOffset < greatestOffset) {
      return Clock.SPANS;
    }
    return allMidnight && mayBeDates() ? Clock.LOCAL_DAYS : Clock.CONVERTED;
  }

  boolean mayBeDates() {
    return others <= MOST_OTHERS + dates;
  }

  long dates() {
    return yearSpans == dates ? 0 : dates;
  }

  long others() {
    return others;
  }

  /** The first few cells that are no dates. */
  List<String> firstOthers() {
    return firstOthers;
  }

  /** The first cell whose spelling does not fix the order, or an empty string. */
  String firstOpen() {
    return firstOpen;
  }

  boolean has(Trait trait) {
    return traits.contains(trait);
  }

  boolean allows(DateOrder order) {
    return orders.contains(order);
  }

  /** The orders that fit every cell. A short year comes first only before a dash, or if it must. */
  Set<DateOrder> plausibleOrders() {
    Set<DateOrder> plausible = EnumSet.copyOf(orders);
    if (plausible.size() > 1 && !has(Trait.DASHES)) {
      plausible.remove(DateOrder.YMD);
    }
    return plausible;
  }
}
