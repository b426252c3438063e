package dev.switchback.store;

import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.jdbc.autoconfigure.DataSourceProperties;
import org.springframework.boot.sql.init.dependency.DependsOnDatabaseInitialization;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.jdbc.support.SQLExceptionSubclassTranslator;
import org.springframework.jdbc.support.SQLExceptionTranslator;
import org.sqlite.SQLiteConfig.SynchronousMode;
import org.sqlite.SQLiteException;
import org.sqlite.core.Codes;

/** Opens the database of {@code spring.datasource.url}, or else the embedded one. */
@Configuration(proxyBeanMethods = false)
class StoreConfiguration {
  private static final String SILENT_SECONDS = "120";

  @Bean
  @ConfigurationProperties("spring.datasource.hikari")
  HikariDataSource dataSource(
      DataSourceProperties properties, @Value("${switchback.data-dir}") String dataDir)
      throws IOException {
    String url = properties.getUrl();
    if (url == null || url.isBlank()) {
      Path directory = Files.createDirectories(Path.of(dataDir).toAbsolutePath());
      url = "jdbc:sqlite:" + directory.resolve("switchback.db").toUri();
    }
    if (!url.startsWith("jdbc:sqlite:")) {
      HikariDataSource pool =
          properties.initializeDataSourceBuilder().type(HikariDataSource.class).build();
      // Without this, a server that vanishes without a word would hold its callers for ever.
      pool.addDataSourceProperty("socketTimeout", SILENT_SECONDS);
      // And a replica that vanishes in a transaction would keep its job's row locked for hours.
      pool.setConnectionInitSql("SET idle_in_transaction_session_timeout = '30s'");
      return pool;
    }
    HikariDataSource pool = new HikariDataSource();
    pool.setDataSource(new SqliteSource(url, SynchronousMode.FULL));
    return pool;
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
