package dev.switchback.bench;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.TestService;
import dev.switchback.study.Player;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * Rounds over HTTP on the durable store, of a study that is 100,000 rounds old and of one that is
 * 1,000 rounds old, in turns. The argument is SQLITE or POSTGRESQL.
 */
public final class StudyAge {
  private static final int SAMPLES = 500;
  private static final String PROBLEM =
      """
      {'variables': 20, 'domain': {'type': 'ball', 'radius': 2}, 'epsilon': 0.001, 'method': %s}""";
  private static final Map<String, String> METHODS =
      Map.of(
          "online", "{'type': 'online', 'objectiveLipschitz': 60}",
          "adaptive", "{'type': 'adaptive', 'stop': 'theorem'}");

  private StudyAge() {}

  public static void main(String[] arguments) {
    Database database = arguments.length == 0 ? Database.SQLITE : Database.valueOf(arguments[0]);
    try (TestService service = TestService.start(database.newStore())) {
      System.out.println("| Method | Round 1,000, median ms | Round 100,000 | Ratio |");
      System.out.println("|---|--:|--:|--:|");
      new TreeMap<>(METHODS).forEach((name, method) -> report(service.api(), name, method));
    }
    System.exit(0);
  }

  private static void report(Api api, String name, String method) {
    Player old = aged(api, method, 100_000);
    List<Player> players = List.of(aged(api, method, 1000), old);
    double[][] millis = new double[2][SAMPLES];
    for (int sample = 0; sample < SAMPLES; sample++) {
      for (int k = 0; k < 2; k++) {
        String fields = players.get(k).kinks();
        long before = System.nanoTime();
        players.get(k).play(fields);
        millis[k][sample] = (System.nanoTime() - before) / 1e6;
      }
    }
    Arrays.stream(millis).forEach(Arrays::sort);
    double early = millis[0][SAMPLES / 2];
    double late = millis[1][SAMPLES / 2];
    System.out.printf(
        Locale.ROOT, "| %s | %.2f | %.2f | %.2f |%n", name, early, late, late / early);
  }

  private static Player aged(Api api, String method, int rounds) {
    Player player = new Player(api, PROBLEM.formatted(method));
    for (int round = 1; round < rounds; round++) {
      player.play(player.kinks());
    }
    return player;
  }
}
