package dev.switchback.method.interior;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Shared;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** A quick share of the public sets. {@link PublicSets} runs them all. */
class PublicSetsTest {
  private static final long LARGEST_BYTES = 6000;

  @TestFactory
  Stream<DynamicTest> theSmallFilesGetTheirListedAnswers() {
    Path folder = Shared.path("sets");
    return PublicSets.optima(folder).properties().stream()
        .filter(entry -> folder.resolve(entry.getKey()).toFile().length() <= LARGEST_BYTES)
        .map(
            entry ->
                DynamicTest.dynamicTest(
                    entry.getKey(),
                    () -> {
                      PublicSets.Graded graded =
                          PublicSets.solve(
                              folder.resolve(entry.getKey()), entry.getValue(), "auto");
                      assertThat(graded.grade())
                          .as("%s at %s", graded.result().status(), graded.result().objective())
                          .isEqualTo(PublicSets.Grade.RIGHT);
                    }));
  }
}
