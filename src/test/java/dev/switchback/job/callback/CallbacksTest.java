package dev.switchback.job.callback;

import static dev.switchback.SampleJobs.ENDLESS;
import static dev.switchback.SampleJobs.JOBS;
import static dev.switchback.SampleJobs.SMALL;
import static dev.switchback.SampleJobs.awaitJob;
import static dev.switchback.SampleJobs.cancel;
import static dev.switchback.SampleJobs.id;
import static dev.switchback.SampleJobs.start;
import static dev.switchback.SampleJobs.submit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.Receiver;
import dev.switchback.TestService;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class CallbacksTest {
  private static Receiver receiver;
  private static TestService service;
  private static Api api;

  @BeforeAll
  static void open() throws IOException {
    receiver = new Receiver();
    receiver.answer(
        path ->
            switch (path) {
              case "/hooks/flaky" -> receiver.at(path).size() < 2 ? 500 : 200;
              case "/hooks/redirect" -> 307;
              case "/hooks/gone" -> 410;
              default -> 204;
            });
    service =
        TestService.start(
            Database.SQLITE.newStore(),
            "switchback.workers=1",
            "switchback.api-keys=ann:a,bob:b",
            "switchback.callbacks.prefixes=" + receiver.url("/hooks"),
            "switchback.callbacks.tenants.bob.prefixes=" + receiver.url("/bob"),
            "switchback.callbacks.secrets=" + Receiver.SECRET,
            "switchback.callbacks.retries=1ms,1ms");
    api = service.api().withKey("a");
  }

  @AfterAll
  static void close() {
    service.close();
    receiver.close();
  }

  private static String calling(String path, String problem) {
    return problem.replaceFirst("\\{", "{\"callback\": \"" + receiver.url(path) + "\", ");
  }

  private static JsonNode outcome(String job) {
    return awaitJob(api, job, each -> !each.at("/callback/state").asString().equals("PENDING"))
        .path("callback");
  }

  @Test
  void aCallbackIsSignedAndRetriedUntilItIsTakenOrGivenUp() {
    String flaky = submit(api, calling("/hooks/flaky", SMALL));
    String redirected = submit(api, calling("/hooks/redirect", SMALL));
    String gone = submit(api, calling("/hooks/gone", SMALL));
    assertThat(outcome(flaky).path("state").asString()).isEqualTo("DELIVERED");
    assertThat(receiver.at("/hooks/flaky"))
        .hasSize(3)
        .allSatisfy(
            each -> {
              long seconds = Long.parseLong(each.headers().getFirst("webhook-timestamp"));
              assertThat(seconds).isCloseTo(Instant.now().getEpochSecond(), within(120L));
              assertThat(each.headers().getFirst("webhook-id")).isEqualTo(id(flaky));
              assertThat(each.headers().getFirst("webhook-signature"))
                  .isEqualTo(
                      Signer.sign(List.of(Receiver.SECRET), id(flaky), seconds, each.body()));
              JsonNode event = JsonMapper.shared().readTree(each.body());
              assertThat(event.path("type").asString()).isEqualTo("job.ended");
              assertThat(event.at("/data/status").asString()).isEqualTo("OPTIMAL");
            });
    assertThat(outcome(redirected).toString()).contains("FAILED", "307", "\"attempts\":3");
    assertThat(receiver.at("/hooks/moved")).isEmpty();
    assertThat(outcome(gone).toString()).contains("FAILED", "410", "\"attempts\":1");
  }

  @Test
  void aCancelledJobCallsBackWhetherItRanOrNot() {
    String running = start(api, calling("/hooks/cancelled", ENDLESS));
    String queued = submit(api, calling("/hooks/cancelled", ENDLESS));
    for (String job : List.of(queued, running)) {
      cancel(api, job);
      assertThat(outcome(job).path("state").asString()).isEqualTo("DELIVERED");
    }
    assertThat(receiver.at("/hooks/cancelled"))
        .hasSize(2)
        .allMatch(each -> each.body().contains("CANCELLED"));
  }

  @Test
  void onlyAllowedPrefixesAreAccepted() {
    Api bob = service.api().withKey("b");
    assertThat(
            List.of(
                api.post(JOBS, calling("/bob/x", SMALL)),
                bob.post(JOBS, calling("/hooks/x", SMALL)),
                api.post(JOBS, calling("/hooks/../x", SMALL)),
                api.post("/api/v1/problems/validate", calling("/x", SMALL)),
                api.post("/api/v1/studies", calling("/hooks/x", SMALL)),
                TestService.shared().api().post(JOBS, calling("/hooks/x", SMALL))))
        .allSatisfy(reply -> assertThat(reply.expect(422).pointers()).containsExactly("/callback"));
    bob.post("/api/v1/problems/validate", calling("/bob/x", SMALL)).expect(200);
  }
}
