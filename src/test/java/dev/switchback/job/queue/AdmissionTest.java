package dev.switchback.job.queue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.job.state.ActiveRun;
import dev.switchback.job.state.Attempt;
import dev.switchback.job.state.JobSettings;
import dev.switchback.job.state.JobState;
import dev.switchback.job.state.UnfinishedJob;
import dev.switchback.problem.Memory;
import dev.switchback.web.MemoryBudget;
import dev.switchback.web.Tenant;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;

class AdmissionTest {
  private final MemoryBudget budget = new MemoryBudget(100, 50);
  private final Admission admission =
      new Admission(
          budget, new PreparedProblemCache(), new JobSettings(3, 10, Duration.ZERO, 0, 0, 4, 0));

  @Test
  void heapAndOffHeapAreBothCounted() throws InterruptedException {
    try (Admission.Permit first = admit(new Memory(30, 40), 0, Duration.ZERO).orElseThrow()) {
      assertThat(admit(new Memory(21, 0), 0, Duration.ZERO)).isEmpty();
      assertThat(admit(new Memory(0, 31), 0, Duration.ZERO)).isEmpty();
      admit(new Memory(20, 10), 0, Duration.ZERO).orElseThrow().close();
    }
    assertThat(budget.reserved()).isZero();
  }

  @Test
  void anOldJobBlocksYoungerOnesUntilItFits() throws InterruptedException, ExecutionException {
    Admission.Permit inside = admit(new Memory(0, 60), 0, Duration.ZERO).orElseThrow();
    FutureTask<Optional<Admission.Permit>> old = waiting(new Memory(0, 100), Duration.ofHours(1));
    FutureTask<Optional<Admission.Permit>> young = waiting(new Memory(0, 1), Duration.ZERO);
    inside.close();
    assertThat(old.get()).isPresent();
    assertThat(young.get()).isEmpty();
  }

  @Test
  void aJobsLastTryIsMadeAlone() throws InterruptedException {
    try (Admission.Permit other = admit(Memory.NONE, 2, Duration.ZERO).orElseThrow()) {
      assertThat(admit(Memory.NONE, 3, Duration.ZERO)).isEmpty();
    }
    try (Admission.Permit suspect = admit(Memory.NONE, 3, Duration.ZERO).orElseThrow()) {
      assertThat(admit(Memory.NONE, 0, Duration.ZERO)).isEmpty();
    }
  }

  private FutureTask<Optional<Admission.Permit>> waiting(Memory memory, Duration age) {
    FutureTask<Optional<Admission.Permit>> permit = new FutureTask<>(() -> admit(memory, 0, age));
    Thread thread = new Thread(permit);
    thread.start();
    Awaitility.await().until(() -> thread.getState() == Thread.State.TIMED_WAITING);
    return permit;
  }

  private Optional<Admission.Permit> admit(Memory memory, int crashes, Duration age)
      throws InterruptedException {
    UnfinishedJob job =
        new UnfinishedJob(
            "job",
            new Tenant("t"),
            JobState.QUEUED,
            0,
            false,
            crashes,
            memory,
            Memory.NONE,
            Instant.now().minus(age));
    return admission.admit(job, new ActiveRun(new Attempt("job", 1)));
  }
}
