package dev.switchback.bench.kill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Api;
import dev.switchback.Reply;
import tools.jackson.databind.JsonNode;

/**
 * Plays one online study, whose point counts the rounds: a lost or doubled one would show in it.
 */
final class RoundPlayer implements Actor {
  /** Steps of ε/M² = 0.001 against a subgradient of 1, so k rounds lead to −k/1000. */
  private static final String STUDY =
      """
      {"variables": 1, "domain": {"type": "ball", "radius": 1000}, "epsilon": 0.001,
       "method": {"type": "online", "objectiveLipschitz": 1}}""";

  private final Target target;
  private final String path;
  private int played;

  RoundPlayer(Target target) {
    this.target = target;
    path =
        target
            .answer("rounds", api -> api.post("/api/v1/studies", STUDY))
            .expect(201)
            .header("Location");
  }

  @Override
  public void act() {
    String body = "{\"round\": %s, \"value\": 0, \"subgradient\": [1]}".formatted(++played);
    assertCounts(target.answer("rounds", api -> api.post(path + "/rounds", body)));
    Target.pause(10);
  }

  private void assertCounts(Reply reply) {
    JsonNode study = reply.expect(200).json();
    assertThat(study.path("round").asInt()).isEqualTo(played + 1);
    assertThat(study.at("/x/0").asDouble()).isCloseTo(-played / 1000.0, within(1e-6));
  }

  @Override
  public String verify(Api api) {
    assertCounts(api.get(path));
    return played + " rounds";
  }
}
