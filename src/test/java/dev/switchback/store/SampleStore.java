package dev.switchback.store;

import static dev.switchback.SampleJobs.JOBS;
import static dev.switchback.SampleJobs.SMALL;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.KnownJob;
import dev.switchback.Multipart;
import dev.switchback.SampleJobs;
import dev.switchback.TestService;
import dev.switchback.dataset.Workbook;
import dev.switchback.remote.LoopCluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Writes a store with one of everything, and beside it what the service answered about each. */
final class SampleStore {
  static final String DATABASE = "switchback.db.gz";
  static final String RECORD = "record.json";
  static final String KEYS = "switchback.api-keys=ann:key";

  /** The same triangle as a table, with a text column, and as a sparse matrix. */
  private static final String TABLE = "east,north,kind\n0,0,shop\n4,0,shop\n9,9,farm\n0,3,shop\n";

  private static final String SPARSE =
      "%%MatrixMarket matrix coordinate real general\n3 2 2\n2 1 4\n3 2 3\n";

  /** The rows since 2021 are that triangle too. */
  private static final String DATED =
      "opened,east,north\n2021-03-01,0,0\n2019-12-31,9,9\n2022-07-15,4,0\n2024-02-29,0,3\n";

  private static final String MODEL =
      """
      let shops = drop(towns[towns.opened >= "2021-01-01"], "opened")
      variable p[columns(shops)]
      minimize sum(norm2(shops - p, axis=1))""";

  /** Steps of ε/M² = 0.1, so against a subgradient of 1 round k plays −(k − 1)/10. */
  private static final String ONLINE =
      """
      {"variables": 1, "domain": {"type": "ball", "radius": 10}, "epsilon": 0.1,
       "method": {"type": "online", "objectiveLipschitz": 1}}""";

  private static final String LEVEL =
      """
      {"variables": 1, "domain": {"type": "box", "lower": -10, "upper": 10}}""";

  private final ObjectNode record = JsonMapper.shared().createObjectNode();
  private final List<String> paths = new ArrayList<>();

  private SampleStore() {}

  static void write(Path folder) throws IOException {
    SampleStore sample = new SampleStore();
    String store = Database.SQLITE.newStore();
    Path copy = Database.temporaryDirectory().resolve("copy.db");
    Path root = Database.temporaryDirectory();
    try (TestService service =
        TestService.start(
            store,
            KEYS,
            "switchback.workers=2",
            "spring.main.sources=" + LoopCluster.class.getName(),
            "switchback.spark.master=unused",
            "switchback.spark.roots=ann=" + root)) {
      sample.addRegisteredTable(client(service), root);
      sample.addEndedJobsAndStudies(client(service));
      sample.addEndedModels(client(service));
      sample.addSavedModel(client(service));
      sample.addInterruptedJobs(service);
    }
    try (TestService service = TestService.start(store, KEYS, "switchback.workers=0")) {
      sample.addQueuedJobs(client(service));
      ObjectNode answers = sample.record.putObject("answers");
      sample.paths.forEach(path -> answers.set(path, client(service).get(path).expect(200).json()));
      service.bean(JdbcClient.class).sql("VACUUM INTO ?").param(copy.toString()).update();
    }
    Files.createDirectories(folder);
    Files.write(folder.resolve(DATABASE), Api.gzip(Files.readAllBytes(copy)));
    Files.writeString(folder.resolve(RECORD), sample.record.toPrettyString() + "\n");
  }

  static Api client(TestService service) {
    return service.api().withKey("key");
  }

  /** Plays the study's next round on the function |x − 3| + 1, and returns the study. */
  static JsonNode playDistanceToThree(Api api, String path) {
    JsonNode study = api.get(path).json();
    double offset = study.at("/x/0").asDouble() - 3;
    return play(api, path, study.path("round").asInt(), Math.abs(offset) + 1, Math.signum(offset));
  }

  static JsonNode play(Api api, String path, int round, double value, double subgradient) {
    String body = "{\"round\": %s, \"value\": %s, \"subgradient\": [%s]}";
    return api.post(path + "/rounds", body.formatted(round, value, subgradient)).expect(200).json();
  }

  private void addEndedJobsAndStudies(Api api) {
    String finished =
        api.with("Idempotency-Key", "first").post(JOBS + "?wait=60", SMALL).header("Location");
    record.put("finished", finished);
    paths.addAll(List.of(finished, finished + "/problem", finished + "/trace"));

    String cancelled = SampleJobs.start(api, SampleJobs.ENDLESS);
    api.post(cancelled + "/cancel", "").expect(200);
    paths.add(cancelled);

    String online = create(api, "studies", ONLINE);
    for (int round = 1; round <= 3; round++) {
      play(api, online, round, 0, 1);
    }
    String level = create(api, "studies", LEVEL);
    playDistanceToThree(api, level);
    record.put("online", online).put("level", level);
  }

  private void addEndedModels(Api api) {
    for (KnownJob kind : List.of(KnownJob.INTERIOR, KnownJob.FORM)) {
      String path = kind.post(api, kind.name(), 1).expect(202).header("Location");
      kind.assertSolved(api.get(path + "?wait=60").json(), 1);
      paths.add(path);
    }
    String sweep =
        """
        {"model": ["parameter s = 1", "variable x", "maximize x", "subject to cap: x^2 <= s"], "sweep": {"s": [1, 4]}}""";
    paths.add(api.post(JOBS + "?wait=60", sweep).expect(200).header("Location"));
    byte[] workbook = new Workbook().sheet("towns", "town,people¶Aston,12¶Brill,34").bytes();
    paths.add(api.post("/api/v1/datasets", workbook).expect(201).header("Location"));
  }

  /** Two versions of a plan in whole numbers, over a table that has an unlimited capacity. */
  private void addSavedModel(Api api) {
    String sites = upload(api, "site,cost,capacity\nAston,1,2\nBrill,3,inf\n");
    String path = "/api/v1/models/plan";
    for (double need : new double[] {1.5, 4.5}) {
      String model =
          """
          {"data": {"t": {%s}}, "model": ["parameter need = %s", "variable n[t.site] integer >= 0, <= t.capacity",
           "minimize t.cost @ n", "subject to cover: sum(n) >= need"]}"""
              .formatted(sites, need);
      paths.add(api.send("PUT", path, model.getBytes(UTF_8)).expect(201).header("Location"));
    }
    paths.add(api.post(path + "/jobs?wait=60", "{}").expect(200).header("Location"));
    record.put("saved", path);
  }

  private void addRegisteredTable(Api api, Path root) throws IOException {
    Path file = Files.writeString(root.resolve("towns.csv"), DATED);
    String id = api.post("/api/v1/datasets?uri=" + file, "").expect(201).id();
    paths.add("/api/v1/datasets/" + id);
    record.put("registered", id);
  }

  /** They are still running when the service stops. */
  private void addInterruptedJobs(TestService service) {
    Api api = client(service);
    ObjectNode interrupted = record.putObject("interrupted");
    String sweep = SampleJobs.start(api, SampleJobs.LONG_SWEEP);
    String job = SampleJobs.start(api, SampleJobs.ENDLESS);
    interrupted.put("sweep", sweep).put("job", job);
    interrupted.putArray("runs").addAll(SampleJobs.awaitEndedRuns(service, sweep, 2).subList(0, 2));
    interrupted.set("progress", api.get(job).json().required("progress"));
  }

  private void addQueuedJobs(Api api) {
    String problem = "{\"objective\": [{\"type\": \"distance\", \"points\": {%s}}]}";
    String shops = ", \"columns\": [\"east\", \"north\"], \"where\": {\"kind\": \"shop\"}";
    record
        .putArray("queued")
        .add(SampleJobs.submit(api, problem.formatted(upload(api, TABLE) + shops)))
        .add(SampleJobs.submit(api, problem.formatted(upload(api, SPARSE))))
        .add(
            new Multipart()
                .field("model", MODEL)
                .file("towns", "towns.csv", DATED)
                .post(api, JOBS)
                .expect(202)
                .header("Location"));
  }

  private String upload(Api api, String file) {
    return "\"dataset\": \"" + api.get(create(api, "datasets", file)).id() + "\"";
  }

  private String create(Api api, String collection, String body) {
    String path = "/api/v1/" + collection;
    path += "/" + api.post(path, body).expect(201).id();
    paths.add(path);
    return path;
  }
}
