package dev.switchback.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.switchback.Api;
import dev.switchback.Shared;
import dev.switchback.TestService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Entropy steps of 0.05 on daily price relatives, against wealth that was computed elsewhere. */
class WealthTest {
  private static final String SETTINGS =
      """
      'domain': {'type': 'simplex'}, 'epsilon': 0.2,
      'method': {'type': 'online', 'objectiveLipschitz': 2}""";

  private final Api api = TestService.shared().api();

  @ParameterizedTest
  @CsvSource({
    "djia, 0.810030, 1.239928",
    "msci, 0.926016, 1.505693",
    "nyse_o, 27.094890, 250.59707"
  })
  void aJobAndAStudyReachTheKnownWealth(String market, double wealth, double bestFixed)
      throws IOException {
    Path file = Shared.path("data/portfolio/" + market + ".csv");
    String dataset = api.post("/api/v1/datasets", Files.readAllBytes(file)).expect(201).id();
    String problem = "{'objective': [{'type': 'negativeLog', 'A': {'dataset': '%s'}}], %s}";
    JsonNode job = api.solve(Player.quoted(problem.formatted(dataset, SETTINGS)));
    assertThat(job.path("status").asString()).isEqualTo("GUARANTEED");

    List<String> lines = Files.readAllLines(file);
    Player player =
        new Player(api, "{'variables': %d, %s}".formatted(job.path("x").size(), SETTINGS));
    for (String day : lines.subList(1, lines.size())) {
      player.play("'objective': [{'type': 'negativeLog', 'A': [[" + day + "]]}]");
    }

    int days = lines.size() - 1;
    for (JsonNode online : List.of(job.path("online"), player.study().at("/result/online"))) {
      double meanLoss = online.path("meanLoss").asDouble();
      assertThat(online.path("rounds").asInt()).isEqualTo(days);
      assertThat(Math.exp(-days * meanLoss)).isCloseTo(wealth, withinPercentage(1e-3));
      assertThat(meanLoss + Math.log(bestFixed) / days)
          .isLessThan(online.path("regretBound").asDouble());
    }
  }
}
