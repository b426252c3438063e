package dev.switchback.bench.kill;

import dev.switchback.Api;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The service as its clients see it: there, or away between a kill and the next start. */
final class Target {
  private final Map<String, Integer> cutOff = new ConcurrentSkipListMap<>();
  private volatile @Nullable Api api;

  void set(@Nullable Api api) {
    this.api = api;
  }

  /** The answer, or empty if a kill cut the request off. Waits for a service to ask. */
  <T> Optional<T> once(String kind, Function<Api, T> request) {
    Api asked = api;
    while (asked == null) {
      pause(20);
      asked = api;
    }
    try {
      return Optional.of(request.apply(asked));
    } catch (UncheckedIOException e) {
      if (asked.equals(api)) {
        throw e;
      }
      cutOff.merge(kind, 1, Integer::sum);
      return Optional.empty();
    }
  }

  /** Repeats the request until it is answered, as a careful client does. */
  <T> T answer(String kind, Function<Api, T> request) {
    Optional<T> answer;
    do {
      answer = once(kind, request);
    } while (answer.isEmpty());
    return answer.get();
  }

  /** How many requests of each kind a kill has cut off. */
  Map<String, Integer> cutOff() {
    return cutOff;
  }

  /** Every item of a list, over all its pages. */
  static List<JsonNode> all(Api api, String path) {
    List<JsonNode> items = new ArrayList<>();
    for (String next = path + "?limit=1000"; !next.isEmpty(); ) {
      JsonNode page = api.get(next).expect(200).json();
      page.path("items").forEach(items::add);
      next = page.hasNonNull("next") ? page.path("next").asString() : "";
    }
    return items;
  }

  static void pause(long millis) {
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(millis));
  }
}
