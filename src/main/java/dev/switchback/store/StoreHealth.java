package dev.switchback.store;

import com.zaxxer.hikari.HikariDataSource;
import dev.switchback.Internal;
import java.time.Duration;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/**
 * Whether the store takes writes, for readiness and for the log. It replaces Spring's check of the
 * database, which a read-only server passes.
 */
@Internal
@Component("dbHealthIndicator")
public class StoreHealth implements HealthIndicator, AutoCloseable {
  private static final Duration PROBE_PAUSE = Duration.ofSeconds(1);

  private final HikariDataSource requests;
  private final Bookkeeping bookkeeping;
  private final OutageLog log = OutageLog.install();
  private final Chore prober;
  private volatile boolean writable = true;

  StoreHealth(HikariDataSource requests, Bookkeeping bookkeeping) {
    this.requests = requests;
    this.bookkeeping = bookkeeping;
    prober = new Chore("store-probe", PROBE_PAUSE, this::health);
  }

  /** What the latest probe found, which is at most about a second old. */
  public boolean isWritable() {
    return writable;
  }

  @Override
  public Health health() {
    try {
      // It changes no row, and a read-only store refuses it all the same.
      new JdbcTemplate(bookkeeping.dataSource()).update("DELETE FROM tenant WHERE 1 = 0");
    } catch (DataAccessException e) {
      writable = false;
      log.failed(e);
      return Health.down().build();
    }
    if (!writable) {
      // Idle connections may still lead to the server that was demoted.
      requests.getHikariPoolMXBean().softEvictConnections();
      writable = true;
    }
    log.worked();
    return Health.up().build();
  }

  @Override
  public void close() {
    prober.close();
    log.uninstall();
  }
}
