package dev.switchback;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.springframework.boot.SpringApplication;
import org.springframework.util.FileSystemUtils;

/** The stores that a test can run on. */
public enum Database {
  SQLITE,
  POSTGRESQL;

  /** The setting for a new, empty store. Services that are given the same one share the store. */
  public String newStore() {
    return this == SQLITE
        ? "switchback.data-dir=" + temporaryDirectory()
        : "spring.datasource.url=" + Postgres.shared().newDatabase();
  }

  /** A directory that is removed when the tests end, after their services have stopped. */
  public static Path temporaryDirectory() {
    try {
      Path directory = Files.createTempDirectory("switchback-test");
      SpringApplication.getShutdownHandlers()
          .add(() -> FileSystemUtils.deleteRecursively(directory.toFile()));
      return directory;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
