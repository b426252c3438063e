package dev.switchback.bench.kill;

import static dev.switchback.SampleJobs.JOBS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import dev.switchback.KnownJob;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Submits jobs of every kind under idempotency keys, a few at a time, and waits for them. */
final class Submitter implements Actor {
  private static final String NAME = "known ";

  private final Target target;

  /** Each job as it was when its end was first seen. */
  private final Map<String, JsonNode> ended = new LinkedHashMap<>();

  Submitter(Target target) {
    this.target = target;
  }

  @Override
  public void act() {
    int scale = ended.size() + 1;
    Map<KnownJob, String> ids = new EnumMap<>(KnownJob.class);
    for (KnownJob kind : KnownJob.values()) {
      String name = NAME + kind + scale;
      ids.put(
          kind,
          target
              .answer(
                  "submissions", api -> kind.post(api.with("Idempotency-Key", name), name, scale))
              .expect(202)
              .id());
    }
    ids.forEach(
        (kind, id) -> {
          JsonNode job =
              target
                  .answer("waits", api -> api.get(JOBS + "/" + id + "?wait=170"))
                  .expect(200)
                  .json();
          kind.assertSolved(job, scale);
          assertThat(ended.put(id, job)).isNull();
        });
  }

  @Override
  public String verify(Api api) {
    assertThat(Target.all(api, JOBS))
        .filteredOn(job -> job.path("name").asString("").startsWith(NAME))
        .extracting(job -> job.path("id").asString())
        .containsExactlyInAnyOrderElementsOf(ended.keySet());
    assertThat(Target.all(api, "/api/v1/datasets"))
        .filteredOn(dataset -> dataset.path("name").asString("").startsWith(NAME))
        .extracting(dataset -> dataset.path("id").asString())
        .containsExactlyInAnyOrderElementsOf(
            ended.values().stream()
                .flatMap(job -> job.path("datasets").valueStream())
                .map(JsonNode::asString)
                .toList());
    ended.forEach((id, job) -> assertThat(api.get(JOBS + "/" + id).json()).isEqualTo(job));
    Map<String, Long> restarted =
        ended.values().stream()
            .filter(job -> job.path("attempts").asInt() > 1)
            .collect(
                Collectors.groupingBy(
                    job -> job.path("name").asString().replaceAll(NAME + "|\\d", ""),
                    Collectors.counting()));
    return "%d jobs, of which these were killed while running: %s"
        .formatted(ended.size(), restarted);
  }
}
