package dev.switchback.study;

import static dev.switchback.study.Player.STUDIES;
import static dev.switchback.study.Player.quoted;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.Reply;
import dev.switchback.TestService;
import dev.switchback.store.Expiry;
import dev.switchback.web.ApiException;
import dev.switchback.web.Tenant;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

class StudiesTest {
  private static final String OWN = "{'name': 'kinks', 'variables': 2}";
  private static final String ONLINE =
      """
      {'variables': 2, 'domain': {'type': 'simplex'}, 'epsilon': 0.2,
       'method': {'type': 'online', 'objectiveLipschitz': 2}}""";

  private final TestService service = TestService.shared();
  private final Api api = service.api();

  @ParameterizedTest
  @EnumSource
  void aStudyIsPlayedToItsEndListedAndDeleted(Database database) {
    TestService service = TestService.shared(database);
    Api api = service.api();
    Player player = new Player(api, OWN);
    assertThat(player.round()).isOne();
    assertThat(player.study().at("/result/status").isNull()).isTrue();
    while (!player.finished() && player.round() < 500) {
      player.play(player.kinks());
    }
    JsonNode result = player.study().path("result");
    assertThat(result.path("status").asString()).isEqualTo("OPTIMAL");
    assertThat(result.path("objective").asDouble()).isBetween(1.0, 1 + 1.1e-6);
    assertThat(result.path("lowerBound").asDouble()).isBetween(1 - 1.1e-6, 1.0);
    assertThat(api.get(player.path()).expect(200).json()).isEqualTo(player.study());
    player.post(api, player.body(player.kinks())).expect(409);

    JsonNode listed = api.get(STUDIES + "?limit=1").expect(200).json().at("/items/0");
    assertThat(listed.path("id").asString()).isEqualTo(player.id());
    assertThat(listed.path("name").asString()).isEqualTo("kinks");
    assertThat(listed.path("status").asString()).isEqualTo("OPTIMAL");

    api.delete(player.path()).expect(204);
    api.get(player.path()).expect(404);
    player.post(api, player.body(player.kinks())).expect(404);
    String left = "SELECT COUNT(*) FROM study_round WHERE study_id = ?";
    assertThat(
            service.bean(JdbcClient.class).sql(left).param(player.id()).query(int.class).single())
        .isZero();
  }

  @Test
  void onlyTheLatestRoundCanBeRepeatedAndOnlyWithTheSameContent() {
    Player player = new Player(api, ONLINE);
    String first = "{'round': 1, 'value': 1, 'subgradient': [1, 0]}";
    JsonNode answer = player.post(api, first).expect(200).json();

    assertThat(player.post(api, "{'subgradient':[1.0,0e0],'value':1,'round':1}").expect(200).json())
        .isEqualTo(answer);
    player.post(api, "{'round': 1, 'value': 1, 'subgradient': [0, 1]}").expect(409);
    player.post(api, "{'round': 3, 'value': 1, 'subgradient': [1, 0]}").expect(409);
    player.post(api, "{'round': 0, 'value': 1, 'subgradient': [1, 0]}").expect(409);
    player.post(api, "{'round': 2, 'value': 1, 'subgradient': [1, 0]}").expect(200);
    assertThat(player.post(api, first).expect(409).text()).contains("waits for round 3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          false | 'value': 1, 'subgradient': [1]                               | /subgradient
          false | 'value': NaN, 'subgradient': [1, 1]                          | /value
          false | 'value': 1, 'subgradient': [1, 1e999]                        | /subgradient/1
          false | 'value': 1, 'subgradient': [1, 1e200]                        | /subgradient
          false | 'value': 1, 'subgradient': [1, 1], 'valve': 1                | /valve
          false | 'objective': [{'type': 'linear', 'c': [1, 1]}]               | /objective
          false | 'value': 1, 'subgradient': [1, 1], 'constraints': [%1$s]     | /constraints
          true  | 'value': 1, 'subgradient': [1, 1], 'constraints': [%1$s]     | /constraints
          true  | 'objective': [{'type': 'squared', 'b': [1e200, 0]}]          | /objective
          """)
  void aBadRoundIsRefusedAndLeavesTheStudyAsItWas(boolean online, String fields, String pointer) {
    Player player = new Player(api, online ? ONLINE : OWN);
    Player twin = new Player(api, online ? ONLINE : OWN);
    List.of(player, twin).forEach(each -> each.play(each.kinks()));

    String body = player.body(fields.formatted("{'value': 1, 'subgradient': [1, 1]}"));
    assertThat(player.post(api, body).expect(422).pointers()).contains(pointer);
    player.post(api, "{'round': 2, ").expect(400);

    assertThat(api.get(player.path()).json()).isEqualTo(player.study());
    List.of(player, twin).forEach(each -> each.play(each.kinks()));
    assertThat(player.x()).isEqualTo(twin.x());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'type': 'stochastic', 'thetaSquared': 1      | /method/type
          'type': 'online', 'thetaSquared': 1          | /method/objectiveLipschitz
          'type': 'switching', 'objectiveLipschitz': 1 | /method/thetaSquared
          """)
  void whatCannotBeDerivedForTheClientsFunctionIsAskedFor(String method, String pointer) {
    Reply reply =
        api.post(STUDIES, quoted("{'variables': 2, 'epsilon': 0.1, 'method': {" + method + "}}"));
    assertThat(reply.expect(422).pointers()).containsExactly(pointer);
  }

  @Test
  void anotherTenantFindsNothing() {
    Player player = new Player(api, ONLINE);
    Studies studies = service.bean(Studies.class);
    Tenant other = new Tenant("other");
    byte[] round = quoted(player.body(player.kinks())).getBytes(StandardCharsets.UTF_8);
    for (Runnable attempt :
        List.<Runnable>of(
            () -> studies.get(other, player.id()),
            () -> studies.play(other, player.id(), round),
            () -> studies.delete(other, player.id()))) {
      assertThatThrownBy(attempt::run)
          .isInstanceOf(ApiException.class)
          .hasMessageContaining("no study");
    }
    assertThat(api.get(player.path()).json()).isEqualTo(player.study());

    String theirs = studies.create(other, quoted(OWN).getBytes(StandardCharsets.UTF_8)).id();
    assertThat(api.get(STUDIES).text()).contains(player.id()).doesNotContain(theirs);
  }

  @Test
  void aDatasetIsKeptWhileAStudyNeedsIt() {
    String id = api.post("/api/v1/datasets", "a,b\n1,2\n3,5\n").expect(201).id();
    Player player =
        new Player(api, "{'objective': [{'type': 'absolute', 'A': {'dataset': '" + id + "'}}]}");
    api.delete("/api/v1/datasets/" + id).expect(409);
    api.delete(player.path()).expect(204);
    api.delete("/api/v1/datasets/" + id).expect(204);
  }

  @Test
  void retentionRemovesOnlyStudiesThatHaveLainStill() {
    Player still = new Player(api, ONLINE);
    Player played = new Player(api, ONLINE);
    String age = "UPDATE study SET created_at = 0, updated_at = 0 WHERE id IN (?, ?)";
    service.bean(JdbcClient.class).sql(age).params(still.id(), played.id()).update();
    played.play(played.kinks());

    service.bean(StudyStore.class).expire(new Expiry(Instant.ofEpochMilli(1)));
    api.get(still.path()).expect(404);
    api.get(played.path()).expect(200);
  }
}
