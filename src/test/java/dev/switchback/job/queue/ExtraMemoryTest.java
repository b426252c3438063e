package dev.switchback.job.queue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.job.state.JobState;
import dev.switchback.job.state.UnfinishedJob;
import dev.switchback.problem.Memory;
import dev.switchback.web.MemoryBudget;
import dev.switchback.web.Tenant;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class ExtraMemoryTest {
  private static final Memory ESTIMATE = new Memory(10, 10);

  private final MemoryBudget budget = new MemoryBudget(100, 50);

  /** As after admission, which has reserved the estimate and the extra. */
  private ExtraMemory admitted(Memory extra) {
    UnfinishedJob job =
        new UnfinishedJob(
            "job", new Tenant("t"), JobState.RUNNING, 1, false, 0, ESTIMATE, extra, Instant.now());
    budget.reserve(job.memory());
    return new ExtraMemory(budget, job, () -> false);
  }

  @Test
  void whatCanNeverFitIsRefusedWithoutAShortfall() {
    try (ExtraMemory memory = admitted(Memory.NONE)) {
      assertThat(memory.reserve(new Memory(41, 0))).isFalse();
      assertThat(memory.reserve(new Memory(0, 81))).isFalse();
      assertThat(memory.reserve(new Memory(Long.MAX_VALUE, Long.MAX_VALUE))).isFalse();
      assertThat(memory.shortfall()).isEmpty();
      assertThat(memory.reserve(new Memory(40, 40))).isTrue();
      assertThat(budget.reserved()).isEqualTo(100);
    }
    assertThat(budget.reserved()).isEqualTo(ESTIMATE.totalBytes());
  }

  @Test
  void theRunsOfASweepShareOneReservation() {
    try (ExtraMemory memory = admitted(Memory.NONE)) {
      for (int run = 0; run < 5; run++) {
        assertThat(memory.reserve(new Memory(0, 60))).isTrue();
        memory.reuse();
      }
      assertThat(budget.reserved()).isEqualTo(80);
    }
  }

  @Test
  void whatOthersHoldIsAShortfallThatTheNextAttemptStartsWith() {
    Memory factor = new Memory(5, 60);
    try (MemoryBudget.Lease other = budget.reserve(new Memory(0, 30));
        ExtraMemory memory = admitted(Memory.NONE)) {
      assertThat(memory.reserve(factor)).isFalse();
      assertThat(memory.shortfall()).contains(factor);
    }
    try (ExtraMemory memory = admitted(new Memory(5, 50))) {
      assertThat(memory.reserve(new Memory(5, 50))).isTrue();
      assertThat(budget.reserved()).isEqualTo(95);
    }
  }
}
