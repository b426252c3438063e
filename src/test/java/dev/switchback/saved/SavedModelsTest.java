package dev.switchback.saved;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.Multipart;
import dev.switchback.Receiver;
import dev.switchback.Reply;
import dev.switchback.SampleJobs;
import dev.switchback.ServiceProcess;
import dev.switchback.TestService;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class SavedModelsTest {
  private static final String MODELS = "/api/v1/models/";

  /** The nearest point to a target that is not negative: the objective is Σ min(target, 0)². */
  static final String NEAREST =
      """
      {"model": ["parameter floor = 0", "variable x[2] >= floor", "let miss = x - target", "minimize sum_squares(miss)", "output total = sum(x)"],
       "data": {"target": [3, -1]}, "description": "<b>The nearest point</b>"}""";

  private static final String ENDLESS =
      """
      {"model": "variable x[2] >= -9, <= 9\\nminimize norm2(x - p) + norm2(x) + norm2(x - [0, 3])", "data": {"p": [4, 0]},
       "method": {"type": "switching"}, "epsilon": 1e-12, "limits": {"seconds": 250}}""";

  private final Api api = TestService.shared().api();

  private static double objective(Reply result) {
    return result.expect(200).json().required("objective").asDouble();
  }

  private static String target(String value) {
    return "{\"data\": {\"target\": " + value + "}}";
  }

  @ParameterizedTest
  @EnumSource
  void versionsAreKeptCalledAndDeleted(Database database) {
    Api on = TestService.shared(database).api();
    String path = MODELS + "versions";
    JsonNode first = on.put(path, NEAREST).expect(201).json();
    assertThat(first.path("inputs").findValuesAsString("name")).containsExactly("floor", "target");
    assertThat(first.at("/inputs/1/shape/0").asInt()).isEqualTo(2);
    assertThat(on.put(path, NEAREST.replace("[3, -1]", "[ 3.0,-1 ]")).expect(200).json())
        .isEqualTo(first);
    assertThat(on.put(path, NEAREST.replace("-1", "-2")).expect(201).json().path("version").asInt())
        .isEqualTo(2);

    int jobs = on.get("/api/v1/jobs?limit=1000").json().path("items").size();
    assertThat(objective(on.post(path + "/solve", ""))).isCloseTo(4, within(1e-5));
    assertThat(objective(on.post(path + "/solve", target("[-3, -4]")))).isCloseTo(25, within(1e-4));
    assertThat(objective(on.post(path + "/solve?version=1", "{\"data\": {\"floor\": 2}}")))
        .isCloseTo(9, within(1e-4));
    assertThat(on.get("/api/v1/jobs?limit=1000").json().path("items")).hasSize(jobs);

    Api retrying = on.with("Idempotency-Key", "versions");
    Reply job = retrying.post(path + "/jobs?wait=60", target("[1, -5]")).expect(200);
    assertThat(job.json().path("model").toString())
        .isEqualTo("{\"name\":\"versions\",\"version\":2}");
    assertThat(job.json().at("/result/objective").asDouble()).isCloseTo(25, within(1e-4));
    on.delete(path + "?version=2").expect(204);
    assertThat(on.put(path, NEAREST.replace("-1", "-7")).json().path("versions").toString())
        .isEqualTo("[1,3]");
    assertThat(retrying.post(path + "/jobs", target("[1, -5]")).id()).isEqualTo(job.id());
    assertThat(on.get(path + "?version=1").json().path("problem"))
        .isEqualTo(JsonMapper.shared().readTree(NEAREST));
    assertThat(on.get("/api/v1/models").json().path("items"))
        .filteredOn(each -> each.path("name").asString().equals("versions"))
        .hasSize(1);

    on.delete(path + "?verison=1").expect(400);
    on.delete(path).expect(204);
    on.post(path + "/solve", "").expect(404);
    assertThat(on.get(job.header("Location") + "/problem").expect(200).text())
        .contains("sum_squares", "[1, -5]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"data": {"targt": [1, 2]}}                    | 422 | /data/targt      | Did you mean "target"
          {"data": {"floor": 1, "target": [1, 2, 3]}}    | 422 | /data/target     | "target" (a list of 3, in place of a list of 2)
          {"data": {"target": ["a", "b"]}}               | 422 | /data/target     | The input "target"
          {"data": {"target": "a"}}                      | 422 | /data/target     | Found the text
          {"data": {"target": null}}                     | 422 | /data/target     | Found null
          {"data": {"floor": 1, "floor": 2}}             | 422 | /data/floor      | twice
          {"target": [1, 2]}                             | 422 | /target          | under "data"
          {"data": [1, 2]}                               | 422 | /data            | JSON object
          {"model": "variable y"}                        | 422 | /model           | new version
          {"cases": [{}, {"target": [1, 2, 3]}]}         | 422 | /cases/1/target  | case = 1
          {"cases": [{"flor": 1}]}                       | 422 | /cases/0/flor    | Did you mean "floor"
          {"cases": []}                                  | 422 | /cases           | empty
          {"callback": "later"}                          | 422 | /callback        | callback
          {"limits": {"seconds": -1}}                    | 422 | /limits/seconds  | -1
          {"data": {"floor": 1,}}                        | 400 | /data/floor      | not JSON
          """)
  void whatDoesNotFitIsNamed(String call, int status, String pointer, String words) {
    api.put(MODELS + "faults", NEAREST);
    for (String route : List.of("/solve", "/jobs")) {
      JsonNode fault =
          api.post(MODELS + "faults" + route, call).expect(status).json().at("/errors/0");
      assertThat(fault.path("pointer").asString()).isEqualTo(pointer);
      assertThat(fault.path("detail").asString()).contains(words);
    }
  }

  @Test
  void anInputWithoutADefaultIsRequired() {
    String path = MODELS + "open";
    String model =
        "{\"model\": \"variable x[len(target)] >= 0\\nminimize sum_squares(x - target)%s\"}";
    assertThat(api.put(path, model.formatted("\\noutput y = nrom(2)")).expect(422).text())
        .contains("nrom");
    api.put(MODELS + "no%20spaces", model.formatted("")).expect(422);
    api.put(path, SampleJobs.SMALL).expect(422);
    assertThat(
            api.put(path, model.formatted(""))
                .expect(201)
                .json()
                .at("/inputs/0/required")
                .asBoolean())
        .isTrue();
    assertThat(api.post(path + "/solve", "{}").expect(422).pointers())
        .containsExactly("/data/target");
    assertThat(objective(api.post(path + "/solve", target("[-1, -2, -2]"))))
        .isCloseTo(9, within(1e-4));
  }

  @Test
  void casesCombineWithASweep() {
    api.put(MODELS + "cases", NEAREST);
    String call = "{\"cases\": [{\"target\": [-2, 9]}, {}], \"sweep\": {\"floor\": [0, 1]}}";
    Reply job = api.post(MODELS + "cases/jobs?wait=60", call).expect(200);
    assertThat(
            job.json()
                .at("/result/runs")
                .valueStream()
                .map(run -> Math.round(run.path("objective").asDouble())))
        .containsExactly(4L, 9L, 1L, 4L);
    assertThat(
            api.with("Accept", "text/csv")
                .get(job.header("Location") + "/result?name=total")
                .text())
        .startsWith("case,floor,label,value");
  }

  @ParameterizedTest
  @EnumSource
  void whatIsInUseIsNotDeleted(Database database) {
    Api on = TestService.shared(database).api();
    String path = MODELS + "used";
    String dataset = on.post("/api/v1/datasets", "p\n4\n0\n").expect(201).id();
    on.put(path, ENDLESS.replace("[4, 0]", "{\"dataset\": \"" + dataset + "\", \"column\": \"p\"}"))
        .expect(201);
    assertThat(on.delete("/api/v1/datasets/" + dataset).expect(409).text())
        .contains("the model used");
    Reply job = on.post(path + "/jobs", "").expect(202);
    assertThat(on.delete(path).expect(409).text()).contains(job.id());
    on.get(path).expect(200);
    SampleJobs.cancel(on, job.header("Location"));
    on.delete(path).expect(204);
    on.delete("/api/v1/datasets/" + dataset).expect(204);
  }

  @Test
  void formsSaveAndCall() {
    String path = MODELS + "form";
    Multipart form =
        new Multipart()
            .field("model", "variable m\nminimize sum_squares(t.a - m * k)")
            .field("k", "1")
            .file("t", "t.csv", "a\n1\n3\n");
    form.put(api, path).expect(201);
    String datasets = api.get("/api/v1/datasets").text();
    form.put(api, path).expect(200);
    Reply result =
        new Multipart()
            .file("t", "t.csv", "a\n10\n30\n")
            .field("k", "2")
            .post(api, path + "/solve");
    assertThat(result.expect(200).json().at("/values/m").asDouble()).isCloseTo(10, within(1e-4));
    assertThat(api.post(path + "/solve", "").json().at("/values/m").asDouble())
        .isCloseTo(2, within(1e-4));
    Reply misfit = new Multipart().file("t", "t.csv", "b\n1\n3\n").post(api, path + "/solve");
    assertThat(misfit.expect(422).pointers()).containsExactly("/data/t");
    assertThat(api.get("/api/v1/datasets").text()).isEqualTo(datasets);
  }

  @Test
  void theOpenApiDocumentNamesTheInputsAndValues() {
    api.put(MODELS + "described", NEAREST);
    JsonNode document = api.get(MODELS + "described/openapi").expect(200).json();
    api.get("/v3/api-docs").expect(200);
    assertThat(api.get(MODELS + "described/openapi").json()).hasToString(document.toString());
    JsonNode schemas = document.at("/components/schemas");
    assertThat(document.path("paths").propertyNames())
        .containsExactly(MODELS + "described/solve", MODELS + "described/jobs");
    assertThat(schemas.at("/Inputs/properties").propertyNames()).containsExactly("floor", "target");
    assertThat(schemas.at("/Values/properties/x/items/type").asString()).isEqualTo("number");
    assertThat(schemas.at("/Values/properties/total/type").asString()).isEqualTo("number");
    assertThat(document.findValuesAsString("$ref"))
        .isNotEmpty()
        .allMatch(ref -> !document.at(ref.substring(1)).isMissingNode());
  }

  @Test
  @Tag("slow")
  void theOperatorsLimitsHold() {
    try (TestService service =
        TestService.start(
            Database.SQLITE.newStore(),
            "switchback.workers=1",
            "switchback.retention=2s",
            "switchback.tenant.max-stored=2KB",
            "switchback.solve.max-seconds=0.3")) {
      Api on = service.api();
      on.put(MODELS + "idle", NEAREST).expect(201);
      on.put(MODELS + "endless", ENDLESS).expect(201);
      on.put(MODELS + "large", NEAREST.replace("The nearest", "x".repeat(1600))).expect(413);
      SampleJobs.start(on, SampleJobs.ENDLESS);
      // The only worker is busy meanwhile, and calls keep a model from its expiry.
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () -> {
                JsonNode result = on.post(MODELS + "endless/solve", "").expect(200).json();
                assertThat(result.path("limit").asString()).isEqualTo("TIME");
                assertThat(result.path("warnings").toString())
                    .contains("switchback.solve.max-seconds");
                return on.get(MODELS + "idle").status() == 404;
              });
      on.get(MODELS + "endless").expect(200);
    }
  }

  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void modelsAndUndeliveredCallbacksSurviveAKill(Database database) throws IOException {
    try (Receiver receiver = new Receiver()) {
      receiver.answer(path -> 503);
      String[] settings = {
        database.newStore(),
        "switchback.callbacks.prefixes=" + receiver.url("/"),
        "switchback.callbacks.secrets=" + Receiver.SECRET,
        "switchback.callbacks.retries=" + String.join(",", Collections.nCopies(100, "1s"))
      };
      String job;
      try (ServiceProcess killed = new ServiceProcess(settings)) {
        killed.api().put(MODELS + "kept", NEAREST).expect(201);
        String call = "{\"callback\": \"" + receiver.url("/done") + "\"}";
        job = killed.api().post(MODELS + "kept/jobs?wait=60", call).expect(200).header("Location");
        SampleJobs.awaitJob(killed.api(), job, each -> each.at("/callback/attempts").asInt() > 0);
      }
      receiver.answer(path -> 200);
      try (TestService next = TestService.start(settings)) {
        SampleJobs.awaitJob(
            next.api(), job, each -> each.at("/callback/state").asString().equals("DELIVERED"));
        assertThat(receiver.at("/done"))
            .extracting(Receiver.Delivery::status)
            .startsWith(503)
            .endsWith(200);
        assertThat(objective(next.api().post(MODELS + "kept/solve", "")))
            .isCloseTo(1, within(1e-5));
      }
    }
  }
}
