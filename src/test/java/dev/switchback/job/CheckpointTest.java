package dev.switchback.job;

import static dev.switchback.SampleJobs.awaitEndedRuns;
import static dev.switchback.SampleJobs.cancel;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.SampleJobs;
import dev.switchback.TestService;
import dev.switchback.job.state.SavedWork;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

/** What one service has stored of its running jobs, the next one builds on. */
class CheckpointTest {
  @ParameterizedTest
  @EnumSource
  void anInterruptedJobKeepsItsWork(Database database) {
    String store = database.newStore();
    String sweep;
    String fit;
    JsonNode reported;
    List<JsonNode> ended;
    try (TestService first = TestService.start(store, "switchback.workers=2")) {
      Api api = first.api();
      sweep = SampleJobs.start(api, SampleJobs.LONG_SWEEP);
      ended = awaitEndedRuns(first, sweep, 2);
      fit = SampleJobs.submit(api, SampleJobs.slowFit(SampleJobs.uploadForSlowFit(api)));
      reported =
          SampleJobs.awaitJob(api, fit, job -> job.at("/progress/iteration").asInt(0) > 3)
              .path("progress");
    }

    // The sweep is older, and takes the only worker.
    try (TestService second = TestService.start(store, "switchback.workers=1")) {
      Api api = second.api();
      int stored = awaitEndedRuns(second, sweep, 0).size();
      awaitEndedRuns(second, sweep, stored + 1);

      assertThat(SampleJobs.state(api, fit)).isEqualTo("QUEUED");
      SampleJobs.assertNoWorse(cancel(api, fit).path("result"), reported);

      JsonNode job = cancel(api, sweep);
      List<JsonNode> runs = job.at("/result/runs").valueStream().toList();
      assertThat(job.path("attempts").asInt()).isEqualTo(2);
      // A run that was solved again would differ in its seconds.
      assertThat(runs).hasSizeGreaterThan(stored).startsWith(ended.toArray(JsonNode[]::new));
      assertThat(runs)
          .extracting(run -> run.at("/parameters/s").asInt())
          .isEqualTo(IntStream.range(0, runs.size()).boxed().toList());
      assertThat(runs.subList(0, runs.size() - 1))
          .allMatch(run -> run.path("limit").asString().equals("ITERATIONS"));
      assertThat(List.of(fit, sweep))
          .noneMatch(path -> second.bean(SavedWork.class).exists(SampleJobs.id(path)));
    }
  }
}
