package dev.switchback.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.nio.charset.StandardCharsets;
import java.util.List;

/** Reads documents that are written with ' for ". */
final class Documents {
  static final ProblemReader READER =
      new ProblemReader(new SizeLimits(12, 100_000, 1_000_000_000, 400_000_000, 1000));

  private Documents() {}

  static byte[] bytes(String json) {
    return json.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
  }

  static OpenProblem open(String json, Datasets datasets) {
    return READER.read(bytes(json), datasets).open();
  }

  static OpenProblem open(String json) {
    return open(json, Datasets.NONE);
  }

  static ProblemException refusal(Runnable reading) {
    ProblemException refusal = catchThrowableOfType(ProblemException.class, reading::run);
    assertThat(refusal).as("a refusal").isNotNull();
    return refusal;
  }

  static List<String> pointers(Runnable reading) {
    return refusal(reading).faults().stream().map(Fault::pointer).toList();
  }
}
