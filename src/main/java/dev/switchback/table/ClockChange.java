package dev.switchback.table;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.OptionalDouble;

/**
 * Watches a column of local times for the hour that comes twice when clocks go back. The signs are
 * heuristic: a time has twice the rows of the one before, or the times turn back by under an hour;
 * and some zone's clocks went back just then.
 */
public final class ClockChange {
  private static final long HOUR = 3600;

  /** Each check looks at every zone, so a column in no order is given up. */
  private static final int MOST_CHECKS = 200;

  private long latest = Long.MIN_VALUE / 2;
  private long step = Long.MAX_VALUE;
  private long run;
  private long previousRun;
  private int checks;
  private double repeated = Double.NaN;

  /** Takes the next row's time, in days since 1970. */
  public void add(double days) {
    long second = Math.round(days * 24 * HOUR);
    if (second == latest) {
      run++;
      return;
    }
    long next = second - latest;
    boolean turns = Math.abs(next) < HOUR && (next < 0) != (step < 0);
    if (run > 0 && Math.abs(step) <= HOUR && (turns || run == 2 * previousRun)) {
      check(turns ? Math.min(second, latest) : latest);
    }
    latest = second;
    step = next;
    previousRun = run;
    run = 1;
  }

  private void check(long second) {
    LocalDateTime time = LocalDateTime.ofEpochSecond(second, 0, ZoneOffset.UTC);
    // Tables that label an hour by its end repeat the time just after the overlap.
    if (Double.isNaN(repeated)
        && second % 60 == 0
        && (time.getHour() <= 4 || time.getHour() == 23)
        && checks++ < MOST_CHECKS
        && (isOverlap(time) || isOverlap(time.minusSeconds(1)))) {
      repeated = Dates.of(0, 1_000_000 * second);
    }
  }

  private static boolean isOverlap(LocalDateTime time) {
    return ZoneId.getAvailableZoneIds().stream()
        .anyMatch(
            zone -> {
              ZoneOffsetTransition change = ZoneId.of(zone).getRules().getTransition(time);
              return change != null && change.isOverlap();
            });
  }

  /** The first time that came twice. */
  public OptionalDouble repeated() {
    return Double.isNaN(repeated) ? OptionalDouble.empty() : OptionalDouble.of(repeated);
  }
}
