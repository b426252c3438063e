package dev.switchback.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Api;
import dev.switchback.Multipart;
import dev.switchback.Reply;
import dev.switchback.TestService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** A model and its files in one request. */
class ProblemFormTest {
  private static final String JOBS = "/api/v1/jobs?wait=60";
  private static final String MODEL =
      "parameter k = 1\nvariable x\nminimize sum_squares(k * t.km - x)";
  private static final String TABLE = "km,vehicle\n3,van\n9,bike\n";

  private final Api api = TestService.shared().api();

  /** The name of this test's file, by which its datasets are told from those of other tests. */
  private final String file = UUID.randomUUID() + ".csv";

  private Multipart form(String model) {
    return new Multipart().file("t", file, TABLE).file("model", "fit.model", model);
  }

  private long stored() {
    return api.get("/api/v1/datasets").json().get("items").findValuesAsString("name").stream()
        .filter(file::equals)
        .count();
  }

  private static double x(Reply job) {
    return job.expect(200).json().at("/result/values/x").doubleValue();
  }

  @Test
  void aFormMayBeLabelledMixed() {
    assertThat(x(form(MODEL).post(api, JOBS, "multipart/mixed"))).isCloseTo(6, within(1e-2));
  }

  @Test
  void theJobShowsItsDatasetsWhichCanBeUsedAgainAndDeleted() {
    Reply job = form(MODEL).field("k", "2").field("options", "{\"name\": \"fit\"}").post(api, JOBS);
    String id = job.json().at("/datasets/t").asString();

    assertThat(x(job)).isCloseTo(12, within(1e-2));
    assertThat(job.json().get("name").asString()).isEqualTo("fit");
    assertThat(x(new Multipart().field("model", MODEL).field("t", id).post(api, JOBS)))
        .isCloseTo(6, within(1e-2));
    assertThat(x(api.post(JOBS, api.get(job.header("Location") + "/problem").text())))
        .isCloseTo(12, within(1e-2));
    api.delete("/api/v1/datasets/" + id).expect(204);
  }

  @Test
  void swaggerUiSendsFilesUnderOneNameAndBlankFields() {
    Multipart form =
        new Multipart()
            .field("model", MODEL.replace("\n", "\r\n"))
            .file("files", "t.csv.gz", Api.gzip(TABLE.getBytes(UTF_8)))
            .field("options", "");

    assertThat(x(form.post(api, JOBS))).isCloseTo(6, within(1e-2));
  }

  @Test
  void dataComesFromPartsAndFromTheOptions() {
    Multipart form =
        form("variable x\nminimize (x - sum(t.km) - sum(c) - d)^2")
            .field("c", "[0.5, 1.5]")
            .field("options", "{\"model\": null, \"data\": {\"d\": 100}, \"name\": \"sum\"}");

    assertThat(x(form.post(api, JOBS))).isCloseTo(114, within(1e-2));
  }

  @Test
  void aModelCannotReadAFileOfTheServer(@TempDir Path folder) throws IOException {
    String path = Files.writeString(folder.resolve("t.csv"), TABLE).toString().replace('\\', '/');
    List<Multipart> forms =
        List.of(
            new Multipart().field("model", MODEL).field("t", path),
            new Multipart().field("model", "let t = read_csv(\"%s\")\n%s".formatted(path, MODEL)),
            new Multipart().field("model", "let t = \"%s\"\n%s".formatted(path, MODEL)));

    forms.forEach(form -> form.post(api, JOBS).expect(422));
  }

  @Test
  void whatTheReaderLeftOutReachesTheResult() {
    Reply job =
        new Multipart()
            .field("model", MODEL)
            .file("t", file, "day,km\na,3\nb,9\nc,6\nTotal,18\n")
            .post(api, JOBS);

    assertThat(x(job)).isCloseTo(6, within(1e-2));
    assertThat(job.json().at("/result/warnings/0").asString())
        .startsWith("/data/t: ")
        .containsIgnoringCase("total");
  }

  @Test
  void refusalsAndValidationsLeaveNoDataset() {
    form(MODEL).post(api, "/api/v1/problems/validate").expect(200);
    form(MODEL.replace("km", "miles")).post(api, JOBS).expect(422);
    form(MODEL).field("options", "{'name': 1}").post(api, JOBS).expect(400);
    form(MODEL).field("options", "{} {}").post(api, JOBS).expect(400);
    form(MODEL).field("c", "[1, 2], \"d\": 3").post(api, JOBS).expect(400);
    form(MODEL).field("options", "{\"model\": \"variable y\"}").post(api, JOBS).expect(422);
    form(MODEL).field("options", "[1]").post(api, JOBS).expect(422);
    form(MODEL).field("options", "{\"data\": {\"t\": 1}}").post(api, JOBS).expect(422);
    form(MODEL).file("t", file, TABLE).post(api, JOBS).expect(400);
    form(MODEL).post(api.with("Idempotency-Key", "k".repeat(300)), JOBS).expect(400);
    new Multipart().file("t", file, TABLE).post(api, JOBS).expect(400);
    Reply badFile = form(MODEL).file("u", file, "").post(api, JOBS);

    assertThat(badFile.expect(422).pointers()).containsExactly("/data/u");
    assertThat(stored()).isZero();
  }

  @Test
  void aRetryGivesTheSameJobAndNoSecondDataset() {
    Api keyed = api.with("Idempotency-Key", file);
    JsonNode first = form(MODEL).post(keyed, JOBS).expect(200).json();
    JsonNode again = form(MODEL).post(keyed, JOBS).expect(200).json();
    new Multipart()
        .file("t", file, TABLE + "4,van\n")
        .field("model", MODEL)
        .post(keyed, JOBS)
        .expect(422);

    assertThat(again.get("id")).isEqualTo(first.get("id"));
    assertThat(again.get("datasets")).isEqualTo(first.get("datasets"));
    assertThat(stored()).isOne();
  }

  @Test
  void problemJsonAloneIsAProblemUnderAnyName() {
    String problem = "{\"objective\": [{\"type\": \"absolute\", \"b\": [7]}]}";
    Reply job = new Multipart().file("model", "p.json", problem).post(api, JOBS);

    assertThat(job.expect(200).json().at("/result/x/0").asDouble()).isCloseTo(7, within(1e-9));
  }
}
