package dev.switchback.job.queue;

import static dev.switchback.SampleJobs.SMALL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Database;
import dev.switchback.TestService;
import dev.switchback.job.state.Attempt;
import dev.switchback.job.state.Job;
import dev.switchback.job.state.JobState;
import dev.switchback.job.state.JobStore;
import dev.switchback.job.state.SavedWork;
import dev.switchback.job.state.Snapshot;
import dev.switchback.job.state.Transitions;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Memory;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemReader;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Solution;
import dev.switchback.solve.Solver;
import dev.switchback.store.Ids;
import dev.switchback.web.Tenant;
import java.time.Instant;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Plays the workers by hand, on a job that has no row in the queue. */
@ParameterizedClass
@EnumSource(Database.class)
class FencingTest {
  private static final Tenant TENANT = new Tenant("fenced");

  private final String id = Ids.next();
  private final Attempt stale = new Attempt(id, 2);
  private final Attempt fresh = new Attempt(id, 4);
  private final JobStore store;
  private final Transitions transitions;
  private final JobOutcomes outcomes;
  private final Solution solution;
  private final SavedWork saved;

  FencingTest(Database database) {
    TestService service = TestService.shared(database);
    store = service.bean(JobStore.class);
    saved = service.bean(SavedWork.class);
    transitions = service.bean(Transitions.class);
    outcomes = service.bean(JobOutcomes.class);
    byte[] text = SMALL.getBytes(UTF_8);
    try (OpenProblem problem = service.bean(ProblemReader.class).read(text, Datasets.NONE).open()) {
      solution = Solver.solve(problem.plan(), Monitor.NONE);
    }
    store.insert(TENANT, Job.queued(id, null, Instant.now()), text, Memory.NONE, null);
  }

  @AfterEach
  void removeTheJob() {
    transitions.delete(id);
  }

  @Test
  void aStaleWorkerChangesNothing() {
    assertThat(transitions.start(stale, TENANT)).isTrue();
    assertThat(transitions.start(fresh, TENANT)).isTrue();
    assertChangesNothing(stale);
    assertThat(transitions.finish(fresh, JobState.FINISHED, solution)).isTrue();
    assertChangesNothing(stale);
    assertChangesNothing(fresh);
    assertThat(transitions.start(new Attempt(id, 6), TENANT)).isFalse();
  }

  @Test
  void aWorkerThatWasGivenUpChangesNothing() {
    transitions.start(stale, TENANT);
    outcomes.interrupt(stale, "died");
    assertThat(job().state()).isEqualTo(JobState.QUEUED);
    assertChangesNothing(stale);
  }

  @Test
  void onlyItsOwnerCanMakeAJobCancelled() {
    transitions.start(fresh, TENANT);
    assertThat(transitions.finish(fresh, JobState.CANCELLED, solution)).isFalse();
    transitions.cancel(id);
    assertThat(transitions.finish(fresh, JobState.CANCELLED, solution)).isTrue();
  }

  @Test
  void aCancelledJobWhoseWorkerDiesStaysCancelled() {
    transitions.start(fresh, TENANT);
    transitions.cancel(id);
    outcomes.interrupt(fresh, "died");
    assertThat(job().state()).isEqualTo(JobState.CANCELLED);
  }

  @Test
  void theFourthCrashFailsAJobAndShutdownsDoNotCount() {
    for (int turn = 1; turn <= 8; turn++) {
      Attempt attempt = new Attempt(id, turn);
      assertThat(transitions.start(attempt, TENANT)).isTrue();
      if (turn % 2 == 1) {
        outcomes.handBack(attempt);
      } else {
        outcomes.interrupt(attempt, "died");
      }
    }
    assertThat(job().state()).isEqualTo(JobState.FAILED);
    assertThat(job().error()).contains("4 times", "died");
  }

  private void assertChangesNothing(Attempt attempt) {
    Job before = job();
    assertThat(transitions.start(attempt, TENANT)).isFalse();
    assertThat(transitions.finish(attempt, JobState.FINISHED, solution)).isFalse();
    assertThat(transitions.abandon(attempt, JobState.FAILED, "late")).isFalse();
    assertThat(transitions.requeue(attempt, true)).isFalse();
    transitions.report(
        attempt, new Snapshot(solution.trace().get(0), solution.trace(), 0, new byte[1]));
    assertThat(transitions.endRun(attempt, 0, new byte[1])).isFalse();
    assertThat(saved.exists(id)).isFalse();
    assertThat(job()).usingRecursiveComparison().isEqualTo(before);
  }

  private Job job() {
    return store.find(id).orElseThrow();
  }
}
