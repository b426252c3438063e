package dev.switchback;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.springframework.boot.SpringApplication;
import org.springframework.jdbc.core.JdbcTemplate;

/** A real PostgreSQL server on the loopback interface. */
public final class Postgres implements AutoCloseable {
  private static Postgres shared;

  private final Path directory = Database.temporaryDirectory();
  private EmbeddedPostgres server;
  private int port;
  private int databases;

  public Postgres() {
    start();
    SpringApplication.getShutdownHandlers().add(this::close);
  }

  static synchronized Postgres shared() {
    if (shared == null) {
      shared = new Postgres();
    }
    return shared;
  }

  /** Starts the server, after a stop on the same port and data. */
  public void start() {
    try {
      server =
          EmbeddedPostgres.builder()
              .setDataDirectory(directory)
              .setCleanDataDirectory(false)
              .setRegisterShutdownHook(false)
              .setServerConfig("synchronous_commit", "on")
              .setServerConfig("listen_addresses", "127.0.0.1")
              .setPort(port)
              .start();
      port = server.getPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The URL of a new, empty database. */
  public synchronized String newDatabase() {
    String name = "store" + ++databases;
    new JdbcTemplate(server.getPostgresDatabase()).execute("CREATE DATABASE " + name);
    return server.getJdbcUrl("postgres", name);
  }

  @Override
  public void close() {
    try {
      server.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
