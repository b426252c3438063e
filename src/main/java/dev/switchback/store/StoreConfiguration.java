package dev.switchback.store;

import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.flywaydb.database.postgresql.PostgreSQLConfigurationExtension;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.flyway.autoconfigure.FlywayConfigurationCustomizer;
import org.springframework.boot.jdbc.autoconfigure.DataSourceProperties;
import org.springframework.boot.sql.init.dependency.DependsOnDatabaseInitialization;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.jdbc.support.SQLExceptionSubclassTranslator;
import org.springframework.jdbc.support.SQLExceptionTranslator;
import org.sqlite.SQLiteException;
import org.sqlite.core.Codes;

/** Opens the database of {@code spring.datasource.url}, or else the embedded one. */
@Configuration(proxyBeanMethods = false)
class StoreConfiguration {

  @Bean
  @ConfigurationProperties("spring.datasource.hikari")
  HikariDataSource dataSource(
      DataSourceProperties properties, @Value("${switchback.data-dir}") String dataDir)
      throws IOException, SQLException {
    String url = properties.getUrl();
    if (url == null || url.isBlank()) {
      Path directory = Files.createDirectories(Path.of(dataDir).toAbsolutePath());
      url = "jdbc:sqlite:" + directory.resolve("switchback.db").toUri();
    }
    return url.startsWith("jdbc:sqlite:") ? new EmbeddedPool(url) : new PostgresPool(properties);
  }

  /**
   * Replicas migrate under a lock. That of a session does not work behind a pooler. That of a
   * transaction is idle, so elsewhere a long migration would outlast its timeout.
   */
  @Bean
  FlywayConfigurationCustomizer migrationLock(HikariDataSource dataSource) {
    return flyway ->
        flyway
            .getConfigurationExtension(PostgreSQLConfigurationExtension.class)
            .setTransactionalLock(dataSource instanceof PostgresPool pool && pool.isBehindPooler());
  }

  @Bean
  @DependsOnDatabaseInitialization
  Bookkeeping bookkeeping(HikariDataSource dataSource) {
    return new Bookkeeping(dataSource);
  }

  /** SQLite's driver gives no SQLSTATE, which is what Spring goes by. */
  @Bean
  SQLExceptionTranslator sqlExceptionTranslator() {
    SQLExceptionSubclassTranslator translator = new SQLExceptionSubclassTranslator();
    translator.setCustomTranslator(
        (task, sql, fault) ->
            fault instanceof SQLiteException && fault.getErrorCode() == Codes.SQLITE_CONSTRAINT
                ? new DataIntegrityViolationException(task, fault)
                : null);
    return translator;
  }
}
