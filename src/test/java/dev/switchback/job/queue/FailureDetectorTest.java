package dev.switchback.job.queue;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FailureDetectorTest {
  @Test
  void silenceIsBelievedExceptJustAfterAnOutage() {
    FailureDetector watch = new FailureDetector(Duration.ofSeconds(4), Duration.ofSeconds(5));
    assertThat(
            IntStream.of(0, 2, 6, 11, 13, 16, 17, 19)
                .filter(second -> watch.look(Instant.ofEpochSecond(second))))
        .containsExactly(0, 2, 6, 17, 19);
  }
}
