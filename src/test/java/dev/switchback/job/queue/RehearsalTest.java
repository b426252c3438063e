package dev.switchback.job.queue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.method.Status;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RehearsalTest {
  @ParameterizedTest
  @MethodSource("dev.switchback.job.queue.RehearsalProblems#models")
  void everyProblemIsSolved(String model) {
    byte[] request = RehearsalProblems.request(model, new SplittableRandom(0));
    assertThat(Rehearsal.solve(request, () -> false).status()).isEqualTo(Status.OPTIMAL);
  }
}
