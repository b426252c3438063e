package dev.switchback;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Things that tests need from outside the project. A test skips without them, except in CI. */
public final class Shared {
  private Shared() {}

  /** A file of public test data, in the folder {@code shared} beside the project. */
  public static Path path(String name) {
    Path path = Path.of("..", "shared").resolve(name);
    require(Files.exists(path), path + " is absent");
    return path;
  }

  /** A program on the path. */
  public static Path program(String name) {
    Optional<Path> found =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    require(found.isPresent(), name + " is not installed");
    return found.orElseThrow();
  }

  public static void require(boolean present, String otherwise) {
    if (System.getenv("CI") != null) {
      assertTrue(present, otherwise);
    }
    assumeTrue(present, otherwise);
  }
}
