package dev.switchback.example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Database;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** Runs programs as a user would, with this JVM's own Java first on the path. */
final class Commands {
  private static final Path JAVA_TOOLS = Path.of(System.getProperty("java.home"), "bin");
  static final String JAVA = JAVA_TOOLS.resolve("java").toString();

  private Commands() {}

  /** Asserts the exit status, and returns what the command printed. */
  static String run(Path folder, int status, String... command)
      throws IOException, InterruptedException {
    Path log = Database.temporaryDirectory().resolve("output");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().merge("PATH", "", (path, none) -> JAVA_TOOLS + File.pathSeparator + path);
    builder.environment().put("no_proxy", "localhost,127.0.0.1");
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    Process process = builder.start();
    try {
      assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("the command ends").isTrue();
    } finally {
      process.destroyForcibly();
    }
    String output = Files.readString(log);
    assertThat(process.exitValue()).as(output).isEqualTo(status);
    return output;
  }
}
