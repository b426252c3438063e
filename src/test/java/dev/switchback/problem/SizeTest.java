package dev.switchback.problem;

import static dev.switchback.problem.Documents.bytes;
import static dev.switchback.problem.Documents.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.switchback.problem.fault.Faults;
import dev.switchback.problem.json.JsonReader;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SizeTest {
  private static long allocatedBy(Runnable action) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    action.run();
    return threads.getCurrentThreadAllocatedBytes() - before;
  }

  @Test
  void aSmallBodyThatDeclaresAHugeProblemAllocatesLittle() {
    String term = "{'type': 'norm', 'except': [7]}";
    byte[] json =
        bytes("{'variables': 100000, 'objective': [" + (term + ",").repeat(200) + term + "]}");
    Runnable read =
        () ->
            assertThat(refusal(() -> Documents.READER.read(json, Datasets.NONE)).kind())
                .isEqualTo(ProblemException.Kind.TOO_LARGE);
    read.run();

    // One selection for each term would take 80 MB.
    assertThat(allocatedBy(read)).isLessThan(5_000_000);
  }

  @Test
  void anInlineMatrixIsHeldAsPrimitives() {
    String row = "[" + "0.125,".repeat(499) + "1]";
    byte[] json =
        bytes("{'objective': [{'type': 'norm', 'A': [" + (row + ",").repeat(1999) + row + "]}]}");
    long dataBytes = 500 * 2000 * Double.BYTES;

    JsonReader.Parsed parsed = JsonReader.parse(json, SizeLimits.DEFAULT, new Faults());

    assertThat(parsed.heapBytes()).isBetween(dataBytes, dataBytes * 11 / 10);
    assertThat(Documents.READER.read(json, Datasets.NONE).memory().offHeapBytes())
        .isEqualTo(dataBytes);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,", "[],", "{},", "null,", "'',"})
  void parsingStopsAtTheMemoryLimit(String entry) {
    ProblemReader reader = new ProblemReader(new SizeLimits(64, 10, 10, 100_000, 1));

    ProblemException refusal =
        refusal(
            () -> reader.read(bytes("{'start': [" + entry.repeat(20_000) + "1]}"), Datasets.NONE));

    assertThat(refusal.kind()).isEqualTo(ProblemException.Kind.TOO_LARGE);
    assertThat(refusal.getMessage()).contains("Reading this JSON");
  }
}
