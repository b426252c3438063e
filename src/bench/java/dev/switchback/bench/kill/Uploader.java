package dev.switchback.bench.kill;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import dev.switchback.Reply;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;

/** Uploads tables of two chunks. After a kill it looks whether the last one arrived. */
final class Uploader implements Actor {
  private static final String DATASETS = "/api/v1/datasets";
  private static final String NAME = "table";
  private static final int ROWS = 140_000;

  /** So many are kept, and older ones are checked and deleted. */
  private static final int KEPT = 8;

  private final Target target;
  private final NavigableMap<Integer, String> ids = new TreeMap<>();
  private int uploads;

  Uploader(Target target) {
    this.target = target;
  }

  @Override
  public void act() {
    int number = ++uploads;
    String name = NAME + number;
    String table = "v\n" + (number + "\n").repeat(ROWS);
    while (!ids.containsKey(number)) {
      target
          .once("uploads", api -> api.post(DATASETS + "?name=" + name, table).expect(201).id())
          .or(() -> target.answer("reads", api -> find(api, name)))
          .ifPresent(id -> ids.put(number, id));
    }
    if (ids.size() > KEPT) {
      Map.Entry<Integer, String> oldest = ids.pollFirstEntry();
      target.answer("reads", api -> assertWhole(api, oldest.getKey(), oldest.getValue()));
      Reply deletion =
          target.answer("deletions", api -> api.delete(DATASETS + "/" + oldest.getValue()));
      assertThat(deletion.status()).isIn(204, 404);
    }
    Target.pause(100);
  }

  private static Optional<String> find(Api api, String name) {
    return Target.all(api, DATASETS).stream()
        .filter(dataset -> dataset.path("name").asString("").equals(name))
        .map(dataset -> dataset.path("id").asString())
        .findAny();
  }

  /** At x = 1, the sum of |vx| over the rows reads every cell. */
  private static JsonNode assertWhole(Api api, int number, String id) {
    JsonNode result =
        api.solve(
            """
            {"objective": [{"type": "absolute", "A": {"dataset": "%s"}}], "method": {"type": "level"},
             "domain": {"type": "box", "lower": 1, "upper": 1}}"""
                .formatted(id));
    assertThat(result.path("objective").asDouble()).isEqualTo((double) number * ROWS);
    return result;
  }

  @Override
  public String verify(Api api) {
    assertThat(Target.all(api, DATASETS))
        .filteredOn(dataset -> dataset.path("name").asString("").startsWith(NAME))
        .extracting(dataset -> dataset.path("id").asString())
        .containsExactlyInAnyOrderElementsOf(ids.values());
    ids.forEach((number, id) -> assertWhole(api, number, id));
    return uploads + " uploads";
  }
}
