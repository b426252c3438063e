package dev.switchback.study;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.Reply;
import dev.switchback.TestService;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.env.Environment;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A study depends on its rounds alone: not on which replica answers, nor on what it remembers. */
class ReplicasTest {
  private static final String PROBLEM =
      """
      {'variables': 4, 'objective': [{'type': 'squared', 'weight': 0.1}], %s,
       'constraints': [{'type': 'linear', 'A': [[1, 1, 0, 0]], 'atMost': 0.4}],
       'domain': {'type': 'simplex'}}""";
  private static final String ONLINE =
      "'epsilon': 0.05, 'method': {'type': 'online', 'objectiveLipschitz': 5}";

  private static TestService second;

  private final TestService first = TestService.shared(Database.POSTGRESQL);

  @BeforeAll
  static void startASecondReplica() {
    String store = "spring.datasource.url";
    Environment settings = TestService.shared(Database.POSTGRESQL).bean(Environment.class);
    second = TestService.start(store + "=" + settings.getProperty(store), "switchback.workers=0");
  }

  @AfterAll
  static void stopIt() {
    second.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'method': {'type': 'level'}",
        "'epsilon': 0.001, 'method': {'type': 'adaptive'}",
        ONLINE
      })
  void replicasAndRestartsChangeNoBitOfAnyAnswer(String method) {
    TestService embedded = TestService.shared();
    Player steady = new Player(embedded.api(), PROBLEM.formatted(method));
    Player restarted = new Player(embedded.api(), PROBLEM.formatted(method));
    Player roaming = new Player(first.api(), PROBLEM.formatted(method));
    for (int round = 1; round <= 150 && !steady.finished(); round++) {
      steady.play(steady.kinks());
      if (round % 3 == 0) {
        embedded.bean(IdleSessions.class).take(restarted.id()).orElseThrow().close();
      }
      restarted.play(restarted.kinks());
      // The first replica also sleeps through a saved state.
      roaming.play(round % 2 == 0 || round / 70 == 1 ? second.api() : first.api(), roaming.kinks());

      assertThat(timeless(restarted.study())).isEqualTo(timeless(steady.study()));
      assertThat(timeless(roaming.study())).isEqualTo(timeless(steady.study()));
    }
    assertThat(steady.round()).isGreaterThan(3);
  }

  private static JsonNode timeless(JsonNode study) {
    ObjectNode copy =
        ((ObjectNode) study.deepCopy()).remove(List.of("id", "createdAt", "updatedAt"));
    copy.withObject("result").remove("seconds");
    return copy;
  }

  @Test
  void ofRivalsForARoundOneWinsAndTheStudyFollowsIt() {
    Player raced = new Player(first.api(), PROBLEM.formatted(ONLINE));
    Player twin = new Player(first.api(), PROBLEM.formatted(ONLINE));
    ExecutorService clients = Executors.newFixedThreadPool(4);
    try {
      for (int round = 1; round <= 25; round++) {
        List<CompletableFuture<Reply>> racing =
            IntStream.range(0, 4)
                .mapToObj(k -> race(raced, twin.body(loss(k)), k, clients))
                .toList();
        List<Reply> replies = racing.stream().map(CompletableFuture::join).toList();
        List<Integer> statuses = replies.stream().map(Reply::status).toList();
        assertThat(statuses).containsExactlyInAnyOrder(200, 409, 409, 409);

        int winner = statuses.indexOf(200);
        twin.play(loss(winner));
        assertThat(timeless(replies.get(winner).json())).isEqualTo(timeless(twin.study()));
      }
      List<CompletableFuture<Reply>> retries =
          IntStream.range(0, 4).mapToObj(k -> race(raced, twin.body(loss(0)), k, clients)).toList();
      assertThat(retries.stream().map(reply -> reply.join().expect(200).json()).distinct())
          .hasSize(1);
    } finally {
      clients.shutdown();
    }
  }

  private static String loss(int rival) {
    return "'value': %d, 'subgradient': [-1, %d, 0, 1]".formatted(rival, rival - 2);
  }

  private CompletableFuture<Reply> race(
      Player player, String body, int k, ExecutorService clients) {
    Api replica = (k % 2 == 0 ? first : second).api();
    return CompletableFuture.supplyAsync(() -> player.post(replica, body), clients);
  }

  @Test
  void aReplicaDoesNotPlayFromMemoryWhatAnotherHasDeleted() {
    Player player = new Player(first.api(), PROBLEM.formatted(ONLINE));
    second.api().delete(player.path()).expect(204);
    player.post(first.api(), player.body(player.kinks())).expect(404);
  }
}
