package dev.switchback.store;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.turbo.TurboFilter;
import ch.qos.logback.core.spi.FilterReply;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.Marker;
import org.springframework.core.NestedExceptionUtils;

/**
 * Logs an outage of the store as one line, and its end as another. Any warning or error that an
 * {@link Outage} caused is replaced by that line, whichever library logs it.
 */
final class OutageLog extends TurboFilter {
  private static final org.slf4j.Logger LOG = LoggerFactory.getLogger(OutageLog.class);

  /** An outage is over after so long without a failure, so a flapping store logs no more. */
  private static final Duration QUIET = Duration.ofSeconds(2);

  /** Nothing shows that a disk has room again, so a full one is logged at most this often. */
  private static final Duration DISK_FULL_PAUSE = Duration.ofMinutes(10);

  /** These also warn of an outage without giving its exception. */
  private static final List<String> STORE_LIBRARIES =
      List.of("com.zaxxer.", "com.github.kagkarlsson.");

  private volatile @Nullable Instant since;
  private Instant lastFailure = Instant.MIN;
  private Instant nextDiskFull = Instant.MIN;

  static OutageLog install() {
    OutageLog log = new OutageLog();
    if (LoggerFactory.getILoggerFactory() instanceof LoggerContext logback) {
      log.start();
      logback.addTurboFilter(log);
    }
    return log;
  }

  void uninstall() {
    if (LoggerFactory.getILoggerFactory() instanceof LoggerContext logback) {
      logback.getTurboFilterList().remove(this);
    }
  }

  @Override
  public FilterReply decide(
      @Nullable Marker marker,
      Logger logger,
      Level level,
      @Nullable String format,
      Object @Nullable [] arguments,
      @Nullable Throwable thrown) {
    if (!level.isGreaterOrEqual(Level.WARN)) {
      return FilterReply.NEUTRAL;
    }
    Object last =
        arguments == null || arguments.length == 0 ? null : arguments[arguments.length - 1];
    Throwable failure = thrown == null && last instanceof Throwable given ? given : thrown;
    if (failure != null && Outage.behind(failure).isPresent()) {
      failed(failure);
      return FilterReply.DENY;
    }
    return since != null && STORE_LIBRARIES.stream().anyMatch(logger.getName()::startsWith)
        ? FilterReply.DENY
        : FilterReply.NEUTRAL;
  }

  synchronized void failed(Throwable failure) {
    Instant now = Instant.now();
    if (Outage.behind(failure).equals(Optional.of(Outage.DISK_FULL))) {
      if (now.isAfter(nextDiskFull)) {
        nextDiskFull = now.plus(DISK_FULL_PAUSE);
        LOG.warn("The disk is full: {}", reason(failure));
      }
      return;
    }
    lastFailure = now;
    if (since == null) {
      since = now;
      LOG.warn("The store is unavailable: {}", reason(failure));
    }
  }

  synchronized void worked() {
    Instant began = since;
    if (began != null && Instant.now().isAfter(lastFailure.plus(QUIET))) {
      since = null;
      LOG.info(
          "The store is back, after failing for {} s",
          Duration.between(began, lastFailure).toSeconds());
    }
  }

  private static String reason(Throwable failure) {
    Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
    return String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
  }
}
