package dev.switchback.store;

import java.security.SecureRandom;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;

/** Ids that sort by age and cannot be guessed: version 7 UUIDs of RFC 9562. */
public final class Ids {
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final AtomicLong LAST_TICK = new AtomicLong();

  private Ids() {}

  public static String next() {
    // A tick is 1/4096 of a millisecond, and this process never gives the same one twice.
    long micros = ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now());
    long now = ((micros / 1000) << 12) + micros % 1000 * 4;
    long tick = LAST_TICK.updateAndGet(last -> Math.max(last + 1, now));
    long high = (tick >> 12 << 16) | 0x7000 | (tick & 0xFFF);
    return new UUID(high, (RANDOM.nextLong() >>> 2) | Long.MIN_VALUE).toString();
  }
}
