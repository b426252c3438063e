package dev.switchback.bench.kill;

import static dev.switchback.SampleJobs.JOBS;

import dev.switchback.Api;
import dev.switchback.SampleJobs;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;

/**
 * Follows a long job of each engine in turn, cancels it after a kill, and compares its result with
 * the last report.
 */
final class ProgressWatcher implements Actor {
  private final Target target;
  private final String problem;
  private int jobs;
  private final Map<String, Integer> compared = new TreeMap<>();

  ProgressWatcher(Target target) {
    this.target = target;
    problem = SampleJobs.slowFit(target.answer("uploads", SampleJobs::uploadForSlowFit));
  }

  @Override
  public void act() {
    String key = "watched " + ++jobs;
    // An engine stays until a kill has met one of its jobs.
    boolean level = compared.getOrDefault("level", 0) <= compared.getOrDefault("interior", 0);
    String engine = level ? "level" : "interior";
    String text = problem.replace("level", engine);
    String path =
        target
            .answer("submissions", api -> api.with("Idempotency-Key", key).post(JOBS, text))
            .expect(202)
            .header("Location");
    JsonNode reported = null;
    Optional<JsonNode> job;
    do {
      job = target.once("reads", api -> api.get(path + "?wait=0.1").expect(200).json());
      reported =
          job.filter(each -> each.hasNonNull("progress"))
              .map(each -> each.path("progress"))
              .orElse(reported);
    } while (job.isPresent() && !job.get().hasNonNull("finishedAt"));
    target.answer("cancellations", api -> api.post(path + "/cancel", ""));
    JsonNode ended = target.answer("waits", api -> api.get(path + "?wait=170")).expect(200).json();
    if (reported != null && job.isEmpty()) {
      SampleJobs.assertNoWorse(ended.path("result"), reported);
      compared.merge(engine, 1, Integer::sum);
    }
  }

  @Override
  public String verify(Api api) {
    return "Long jobs that ended no worse than their last report before a kill: " + compared;
  }
}
