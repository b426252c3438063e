package dev.switchback.store;

import com.zaxxer.hikari.HikariDataSource;
import java.time.Duration;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.sqlite.SQLiteConfig.SynchronousMode;

/**
 * Connections for writes that no client is told of, such as which worker has which job. They are a
 * separate pool, so that a burst of requests cannot delay a worker's heartbeat. On SQLite their
 * commits survive a kill but do not wait for the disk: after a power cut the job is simply taken
 * again.
 */
public final class Bookkeeping implements AutoCloseable {
  private static final int CONNECTIONS = 4;
  private static final Duration CHECKPOINT_PAUSE = Duration.ofSeconds(1);

  private final HikariDataSource pool = new HikariDataSource();
  private @Nullable Chore checkpoints;

  Bookkeeping(HikariDataSource main) {
    main.copyStateTo(pool);
    pool.setPoolName("bookkeeping");
    pool.setMaximumPoolSize(CONNECTIONS);
    pool.setMinimumIdle(1);
    if (main.getDataSource() instanceof SqliteSource sqlite) {
      pool.setDataSource(new SqliteSource(sqlite.getUrl(), SynchronousMode.NORMAL));
      // The file shrinks only when its log is copied back, which SQLite leaves until that is full.
      JdbcTemplate sql = new JdbcTemplate(pool);
      checkpoints =
          new Chore("checkpoints", CHECKPOINT_PAUSE, () -> sql.execute("PRAGMA wal_checkpoint"));
    }
  }

  public DataSource dataSource() {
    return pool;
  }

  /** SQLite has one writer at a time, and PostgreSQL has locks on rows. */
  public boolean locksRows() {
    return !(pool.getDataSource() instanceof SqliteSource);
  }

  @Override
  public void close() {
    if (checkpoints != null) {
      checkpoints.close();
    }
    pool.close();
  }
}
