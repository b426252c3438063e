package dev.switchback.store;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Publishes {@link Expiry} now and then, if the operator has set a retention period. */
@Component
class Retention {
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);

  private final @Nullable Duration period;
  private @Nullable Chore sweeper;

  /** A bare number counts days: read as milliseconds, it would delete everything. */
  @ConfigurationProperties("switchback")
  record Settings(@DurationUnit(ChronoUnit.DAYS) @Nullable Duration retention) {
    Settings {
      if (retention != null && (retention.isZero() || retention.isNegative())) {
        throw new IllegalArgumentException(
            "switchback.retention must be positive, such as 30d. Leave it out to keep everything.");
      }
    }
  }

  Retention(Settings settings) {
    period = settings.retention();
  }

  @EventListener
  synchronized void start(ApplicationReadyEvent ready) {
    Duration kept = period;
    if (kept != null) {
      sweeper =
          new Chore(
              "retention",
              Collections.min(List.of(kept, LONGEST_PAUSE)),
              () ->
                  ready
                      .getApplicationContext()
                      .publishEvent(new Expiry(Instant.now().minus(kept))));
    }
  }

  @EventListener(ContextClosedEvent.class)
  synchronized void stop() {
    if (sweeper != null) {
      sweeper.close();
    }
  }
}
