package dev.switchback;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;

/** The jar loads classes, resources and native libraries in its own way. */
class PackagedJarIT {
  private static final Path JAR = Path.of("target", "switchback.jar");

  @Test
  void itSolvesAndServesItsPages() {
    try (ServiceProcess service = ServiceProcess.ofJar(JAR, Database.SQLITE.newStore())) {
      Api api = service.api();
      SampleJobs.assertSolvesSmall(api);
      for (String example : List.of("lasso", "lot-sizes")) {
        assertThat(
                api.solve(api.get("/api/v1/examples/" + example).text()).path("status").asString())
            .isEqualTo("OPTIMAL");
      }
      for (String page :
          List.of(
              "/",
              "/webjars/ace/1.23.4/src-min-noconflict/ace.js",
              "/swagger-ui/index.html",
              "/v3/api-docs")) {
        api.get(page).expect(200);
      }
      assertThat(service.log()).doesNotContain("WARN ", "ERROR ");
    }
  }

  @Test
  void itHoldsNoOtherSolverThanHighs() throws IOException {
    try (JarFile jar = new JarFile(JAR.toFile())) {
      assertThat(jar.stream().map(JarEntry::getName))
          .anyMatch(name -> name.contains("nd4j-native"))
          .anyMatch(name -> name.endsWith("highs/NOTICE"))
          .noneMatch(
              name ->
                  name.matches(
                      ".*(ortools.*\\.(jar|so|dll|dylib)$|scip|ojalgo|liblinear|/jmh-|/bench/).*"));
    }
  }
}
