package dev.switchback.job.queue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.method.Status;
import org.junit.jupiter.api.Test;

class RehearsalTest {
  @Test
  void everyProblemIsSolvedToTheEnd() {
    assertThat(new RehearsalProblems(0).all())
        .extracting(problem -> Rehearsal.solve(problem, () -> false).status())
        .containsOnly(Status.OPTIMAL);
  }
}
