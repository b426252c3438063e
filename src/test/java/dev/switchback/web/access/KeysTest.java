package dev.switchback.web.access;

import static dev.switchback.SampleJobs.JOBS;
import static dev.switchback.SampleJobs.SMALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.Multipart;
import dev.switchback.Reply;
import dev.switchback.TestService;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.diagnostics.FailureAnalyzedException;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

class KeysTest {
  private static final String STUDY =
      """
      {"variables": 1, "domain": {"type": "ball", "radius": 1}}""";
  private static final String ROUND =
      """
      {"round": 1, "value": 0, "subgradient": [1]}""";

  private static final String MODEL =
      "variable p[columns(towns)]\nminimize sum(norm2(towns - p, axis=1))";
  private static final String SAVED = "{\"model\": \"variable x >= 1\\nminimize x\"}";
  private static final String VALIDATE = "/api/v1/problems/validate";

  private static TestService service;
  private static Api nobody;
  private static Api ann;
  private static Api bob;

  /** What Ann has stored, by the name of its collection. */
  private static Map<String, String> anns;

  private record Route(String method, String template) {
    String collection() {
      return template.split("/")[3];
    }

    Reply call(Api api) {
      String path = template.replaceAll("\\{\\w+}", anns.getOrDefault(collection(), "any"));
      return api.send(
          method,
          path,
          method.equals("POST") ? ROUND.getBytes(StandardCharsets.UTF_8) : new byte[0]);
    }
  }

  @BeforeAll
  static void start() {
    service =
        TestService.start(
            Database.SQLITE.newStore(),
            "switchback.api-keys=ann:first-secret, bob:second:secret,ann:spare");
    nobody = service.api();
    ann = nobody.withKey("first-secret");
    bob = nobody.withKey("second:secret");
    anns =
        Map.of(
            "jobs",
            ann.post(JOBS + "?wait=60", SMALL).expect(200).id(),
            "datasets",
            ann.post("/api/v1/datasets?name=towns", "a,b\n1,2\n3,4\n").expect(201).id(),
            "studies",
            ann.post("/api/v1/studies", STUDY).expect(201).id(),
            "models",
            ann.put("/api/v1/models/anns-plan", SAVED).expect(201).json().path("name").asString());
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  /** Every route of our own controllers, so that a new one is walked without being listed. */
  private static Stream<Route> routes() {
    return service
        .bean("requestMappingHandlerMapping", RequestMappingHandlerMapping.class)
        .getHandlerMethods()
        .entrySet()
        .stream()
        .filter(each -> each.getValue().getBeanType().getName().startsWith("dev.switchback"))
        .map(Map.Entry::getKey)
        .flatMap(
            mapping ->
                mapping.getMethodsCondition().getMethods().stream()
                    .flatMap(
                        method ->
                            mapping.getPatternValues().stream()
                                .map(path -> new Route(method.name(), path))));
  }

  @Test
  void everyRouteNeedsAKey() {
    assertThat(routes())
        .hasSizeGreaterThanOrEqualTo(20)
        .allSatisfy(
            route -> {
              assertThat(route.call(nobody).expect(401).header("WWW-Authenticate"))
                  .isEqualTo("Bearer");
              route.call(nobody.withKey("first-secre")).expect(401);
              route.call(nobody.withKey("ann:first-secret")).expect(401);
            });
  }

  @Test
  void noRouteReachesAnotherTenantsThings() {
    List<Route> owned = routes().filter(route -> anns.containsKey(route.collection())).toList();
    // A PUT addresses the caller's own name, and has its own test.
    assertThat(
            owned.stream()
                .filter(route -> route.template().contains("{") && !route.method().equals("PUT")))
        .hasSizeGreaterThanOrEqualTo(17)
        .allSatisfy(route -> route.call(bob).expect(404));
    assertThat(owned.stream().filter(route -> route.method().equals("GET")))
        .allSatisfy(
            route -> {
              assertThat(route.call(nobody.withKey("spare")).expect(200).bytes()).isNotEmpty();
              if (!route.template().contains("{")) {
                assertThat(route.call(ann).text()).contains(anns.get(route.collection()));
                assertThat(route.call(bob).text()).doesNotContain(anns.get(route.collection()));
              }
            });
  }

  /** A new kind of stored thing fails here, until Ann has one for the walk above. */
  @Test
  void onlyTheExamplesAreAddressedWithoutAnOwner() {
    assertThat(routes().filter(route -> route.template().contains("{")).map(Route::collection))
        .isSubsetOf(Stream.concat(anns.keySet().stream(), Stream.of("examples")).toList());
  }

  @Test
  void eachTenantHasItsOwnNamesForModels() {
    String path = "/api/v1/models/same-name";
    ann.put(path, SAVED).expect(201);
    assertThat(bob.put(path, SAVED.replace('1', '2')).expect(201).json().path("version").asInt())
        .isEqualTo(1);
    assertThat(Math.round(bob.post(path + "/solve", "").json().path("objective").asDouble()))
        .isEqualTo(2);
    bob.delete(path).expect(204);
    assertThat(Math.round(ann.post(path + "/solve", "").json().path("objective").asDouble()))
        .isEqualTo(1);
  }

  @Test
  void aSearchByNameFindsOnlyOnesOwnDatasets() {
    String search = "/api/v1/datasets?name=towns";
    assertThat(ann.get(search).expect(200).text()).contains(anns.get("datasets"));
    assertThat(bob.get(search).expect(200).json().path("items")).isEmpty();
  }

  @Test
  void aModelCannotNameAnotherTenantsDataset() {
    String id = anns.get("datasets");
    Multipart form = new Multipart().field("model", MODEL).field("towns", id);
    ObjectNode json = JsonMapper.shared().createObjectNode().put("model", MODEL);
    json.putObject("data").putObject("towns").put("dataset", id);
    for (String path : List.of(JOBS, VALIDATE)) {
      assertThat(List.of(form.post(bob, path), bob.post(path, json.toString())))
          .allSatisfy(
              reply ->
                  assertThat(reply.expect(422).pointers()).containsExactly("/data/towns/dataset"));
    }
    String saved = "/api/v1/models/towns";
    bob.put(saved, JsonMapper.shared().createObjectNode().put("model", MODEL).toString())
        .expect(201);
    String call = "{\"data\": " + json.get("data") + "}";
    assertThat(
            List.of(
                bob.put(saved, json.toString()),
                bob.post(saved + "/solve", call),
                bob.post(saved + "/jobs", call)))
        .allSatisfy(
            reply ->
                assertThat(reply.expect(422).pointers()).containsExactly("/data/towns/dataset"));
    form.post(ann, VALIDATE).expect(200);
    ann.post(VALIDATE, json.toString()).expect(200);
  }

  @Test
  void aFormsDatasetsAndValuesBelongToItsSender() {
    Multipart form =
        new Multipart().field("model", MODEL).file("towns", "t.csv", "a,b\n1,2\n3,4\n");
    form.post(nobody, JOBS).expect(401);
    Reply job = form.post(ann, JOBS + "?wait=60").expect(200);
    for (String path :
        List.of(
            "/api/v1/datasets/" + job.json().at("/datasets/towns").asString(),
            job.header("Location") + "/result?name=p")) {
      ann.get(path).expect(200);
      bob.get(path).expect(404);
      nobody.get(path).expect(401);
    }
  }

  @Test
  void aProblemCannotNameAnotherTenantsDataset() {
    String problem =
        """
        {"objective": [{"type": "distance", "points": {"dataset": "%s"}}]}"""
            .formatted(anns.get("datasets"));
    for (String path : List.of(JOBS, VALIDATE, "/api/v1/problems/sketch", "/api/v1/studies")) {
      assertThat(bob.post(path, problem).expect(422).pointers())
          .contains("/objective/0/points/dataset");
    }
    String online =
        """
        {"variables": 2, "domain": {"type": "ball", "radius": 1}, "epsilon": 0.1,
         "method": {"type": "online", "objectiveLipschitz": 2}}""";
    String rounds = "/api/v1/studies/%s/rounds".formatted(bob.post("/api/v1/studies", online).id());
    assertThat(bob.post(rounds, "{\"round\": 1, " + problem.substring(1)).expect(422).pointers())
        .contains("/objective/0/points/dataset");
    ann.post(VALIDATE, problem).expect(200);
  }

  @Test
  void anotherTenantsDatasetLooksToAFormLikeAMissingOne() {
    String model = "variable x\nminimize sum_squares(t - x)";
    String id = anns.get("datasets");
    for (String reference :
        List.of(
            "%s",
            "{\"dataset\": \"%s\", \"column\": \"a\"}",
            "{\"dataset\": \"%s\", \"columns\": [\"a\"]}")) {
      Multipart form = new Multipart().field("model", model).field("t", reference.formatted(id));
      String missing =
          new Multipart()
              .field("model", model)
              .field("t", reference.formatted("none"))
              .post(bob, JOBS)
              .expect(422)
              .text();

      assertThat(form.post(bob, JOBS).expect(422).text().replace(id, "none")).isEqualTo(missing);
      form.post(ann, "/api/v1/problems/validate").expect(200);
    }
  }

  @Test
  void tenantsDoNotShareIdempotencyKeys() {
    assertThat(ann.with("Idempotency-Key", "one").post(JOBS, SMALL).expect(202).id())
        .isNotEqualTo(bob.with("Idempotency-Key", "one").post(JOBS, SMALL).expect(202).id());
  }

  @Test
  void healthAndPagesAreOpenAndMetricsAreNot() {
    for (String path :
        List.of(
            "/",
            "/swagger-ui/index.html",
            "/v3/api-docs/swagger-config",
            "/actuator/health",
            "/actuator/health/readiness")) {
      nobody.get(path).expect(200);
    }
    nobody.get("/actuator/prometheus").expect(401);
    assertThat(bob.get("/actuator/prometheus").expect(200).text()).doesNotContain("secret");
    bob.get("/actuator/env").expect(404);
  }

  @ParameterizedTest
  @ValueSource(strings = {"secret", ":secret", "ann:secret word", "ann:secret,bob:secret"})
  void aFaultyListOfKeysIsRefusedWithoutShowingThem(String keys) {
    assertThatThrownBy(() -> new ApiKeys(List.of(keys.split(","))))
        .isInstanceOfSatisfying(
            FailureAnalyzedException.class,
            refusal ->
                assertThat(refusal.analysis().getDescription()).contains("switchback.api-keys"))
        .hasMessageNotContaining("secret");
  }
}
