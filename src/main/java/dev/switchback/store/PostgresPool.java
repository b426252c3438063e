package dev.switchback.store;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.SQLExceptionOverride;
import jakarta.annotation.PostConstruct;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.postgresql.PGConnection;
import org.springframework.boot.jdbc.autoconfigure.DataSourceProperties;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/**
 * Connections to PostgreSQL. Behind a pooler such as PgBouncer, each transaction may run in another
 * session of the server, so nothing may be left in a session: no named statement, setting or lock.
 */
final class PostgresPool extends HikariDataSource {
  private static final String SILENT_SECONDS = "120";

  private boolean behindPooler;

  PostgresPool(DataSourceProperties properties) {
    setJdbcUrl(properties.determineUrl());
    setDriverClassName(properties.determineDriverClassName());
    setUsername(properties.determineUsername());
    setPassword(properties.determinePassword());
    setExceptionOverride(new DropReadOnly());
    // Without this, a server that vanishes silently would block its callers for ever.
    addDataSourceProperty("socketTimeout", SILENT_SECONDS);
  }

  /** Runs once the operator's settings for the pool are bound, and before its first connection. */
  @PostConstruct
  void adaptToServer() throws SQLException {
    behindPooler = meetsPooler();
    if (behindPooler) {
      addDataSourceProperty("prepareThreshold", "0");
    } else if (getConnectionInitSql() == null) {
      // A replica that vanishes in a transaction would keep its job's row locked for hours.
      setConnectionInitSql("SET idle_in_transaction_session_timeout = '30s'");
    }
  }

  boolean isBehindPooler() {
    return behindPooler;
  }

  /** A pooler greets its client with a made-up process id, which is not the server's. */
  private boolean meetsPooler() throws SQLException {
    DriverManagerDataSource direct =
        new DriverManagerDataSource(getJdbcUrl(), getUsername(), getPassword());
    direct.setConnectionProperties(getDataSourceProperties());
    try (Connection connection = direct.getConnection();
        Statement statement = connection.createStatement();
        ResultSet server = statement.executeQuery("SELECT pg_backend_pid()")) {
      return server.next()
          && server.getInt(1) != connection.unwrap(PGConnection.class).getBackendPID();
    }
  }

  /** After a failover, only a new connection finds the new primary. */
  private static final class DropReadOnly implements SQLExceptionOverride {
    @java.lang.Override
    public SQLExceptionOverride.Override adjudicate(SQLException fault) {
      return "25006".equals(fault.getSQLState())
          ? SQLExceptionOverride.Override.MUST_EVICT
          : SQLExceptionOverride.Override.CONTINUE_EVICT;
    }
  }
}
