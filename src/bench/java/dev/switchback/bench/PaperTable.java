package dev.switchback.bench;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.TestService;
import dev.switchback.solve.PaperExperiment;
import java.util.Locale;
import tools.jackson.databind.JsonNode;

/** Reruns the paper's Table 1 over HTTP. The arguments are the data's mean and deviation. */
public final class PaperTable {
  private PaperTable() {}

  public static void main(String[] arguments) {
    PaperExperiment experiment =
        arguments.length == 0
            ? PaperExperiment.of(0, 1)
            : PaperExperiment.of(
                Double.parseDouble(arguments[0]), Double.parseDouble(arguments[1]));
    try (TestService service = TestService.start(Database.SQLITE.newStore())) {
      Api api = service.api();
      for (int warmUp = 0; warmUp < 8; warmUp++) {
        api.solve(experiment.json(warmUp % 2 == 0 ? 3 : 7, 16));
      }
      System.out.println("| Algorithm | 1/ε | Steps | Seconds | f | g | Lower bound |");
      System.out.println("|--:|--:|--:|--:|--:|--:|--:|");
      for (int algorithm : new int[] {2, 6, 3, 7}) {
        for (int inverse = 2; inverse <= 32; inverse *= 2) {
          JsonNode result = api.solve(experiment.json(algorithm, inverse));
          System.out.printf(
              Locale.ROOT,
              "| %d | %d | %d | %.3f | %.3f | %.3f | %.3f |%n",
              algorithm,
              inverse,
              result.required("iterations").asLong(),
              result.required("seconds").asDouble(),
              result.required("objective").asDouble(),
              result.required("maxViolation").asDouble(),
              result.required("lowerBound").asDouble());
        }
      }
    }
    System.exit(0);
  }
}
