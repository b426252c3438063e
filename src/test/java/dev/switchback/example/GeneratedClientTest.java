package dev.switchback.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Shared;
import dev.switchback.TestService;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** OpenAPI Generator's Java client, made from the committed document. */
class GeneratedClientTest {
  private static final Path GENERATOR = Path.of("target/tools/openapi-generator.jar");
  private static final String USER = "src/test/resources/dev/switchback/example/ClientUser.java";
  private static final String QUICK_START = "-XX:TieredStopAtLevel=1";

  @TempDir Path folder;

  @Test
  void itCompilesPostsAProblemAndReadsTheResult() throws Exception {
    Shared.require(Files.exists(GENERATOR), GENERATOR + " is absent; Maven fetches it");
    Commands.run(
        Path.of("."),
        0,
        Commands.JAVA,
        QUICK_START,
        "-jar",
        GENERATOR.toString(),
        "generate",
        "--generator-name=java",
        "--library=native",
        "--additional-properties=useJakartaEe=true,openApiNullable=false",
        "--input-spec=openapi/switchback.json",
        "--output=" + folder);
    String classPath = folder + File.pathSeparator + System.getProperty("java.class.path");
    compile(classPath);
    String base = TestService.shared().api().uri("").toString();
    String[] printed =
        Commands.run(
                Path.of("."), 0, Commands.JAVA, QUICK_START, "-cp", classPath, "ClientUser", base)
            .strip()
            .split("\\s+");

    // The terms are those of ClientUser, at (2, 1): 1 + 2 + 1 + 2 + 1.
    assertThat(printed).hasSize(6).startsWith("OPTIMAL", "cap", "a,b");
    assertThat(Double.parseDouble(printed[3])).isCloseTo(7, within(1e-4));
    assertThat(Double.parseDouble(printed[4])).isCloseTo(2, within(1e-2));
    assertThat(Double.parseDouble(printed[5])).isCloseTo(1, within(1e-2));
  }

  private void compile(String classPath) throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve("src/main/java"))) {
      String[] arguments =
          Stream.concat(
                  Stream.of(
                      "-proc:none",
                      "-encoding",
                      "UTF-8",
                      "-cp",
                      classPath,
                      "-d",
                      folder.toString(),
                      USER),
                  files.map(Path::toString).filter(file -> file.endsWith(".java")))
              .toArray(String[]::new);
      ByteArrayOutputStream errors = new ByteArrayOutputStream();
      assertThat(ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments))
          .as(errors::toString)
          .isZero();
    }
  }
}
