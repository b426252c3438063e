package dev.switchback.dataset;

import static dev.switchback.dataset.Client.DATASETS;
import static dev.switchback.dataset.Client.cells;
import static dev.switchback.dataset.Client.lines;
import static dev.switchback.dataset.Client.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.Reply;
import dev.switchback.SampleJobs;
import dev.switchback.TestService;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Datasets.Lease;
import dev.switchback.problem.Datasets.MatrixQuery;
import dev.switchback.web.Tenant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.jdbc.core.simple.JdbcClient;

/** A dataset's life in the store, and the limits on it. */
class UploadsTest {
  private static final String POINTS = "x,y¶0,0¶4,0¶0,3¶";

  private static int chunks(TestService service) {
    return service
        .bean(JdbcClient.class)
        .sql("SELECT COUNT(*) FROM dataset_chunk")
        .query(Integer.class)
        .single();
  }

  @ParameterizedTest
  @EnumSource
  void aDatasetStaysWhileAJobNeedsIt(Database database) {
    TestService service = TestService.shared(database);
    Api api = service.api();
    int before = chunks(service);
    Reply upload = new Client(api).post(lines(POINTS), "name=corners").expect(201);
    String path = upload.header("Location");
    assertThat(api.get(path).json()).isEqualTo(upload.json());
    assertThat(api.get(DATASETS).json().at("/items/0/name").asString()).isEqualTo("corners");

    String job = SampleJobs.start(api, SampleJobs.endlessOn(upload.id()));
    assertThat(refusal(api.delete(path), 409)).contains(job.substring(job.lastIndexOf('/') + 1));
    api.post(job + "/cancel", "");
    api.get(job + "?wait=60").expect(200);
    api.delete(path).expect(204);

    api.get(path).expect(404);
    api.post(SampleJobs.JOBS, SampleJobs.endlessOn(upload.id())).expect(422);
    assertThat(chunks(service)).isEqualTo(before);
  }

  @ParameterizedTest
  @EnumSource
  void aRefusalAfterChunksWereWrittenLeavesNone(Database database) {
    TestService service = TestService.shared(database);
    int before = chunks(service);
    byte[] file = lines("a,b¶" + "x,1¶".repeat(140_000) + "Total,5¶");
    assertThat(refusal(new Client(service.api()).post(file, null), 422)).contains("totals=true");
    assertThat(chunks(service)).isEqualTo(before);
  }

  @Test
  void aFormCarriesTheFileAndItsName() {
    String name = "größe" + "売".repeat(190) + ".csv";
    String form =
        "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\""
            + name
            + "\"\r\n\r\n"
            + POINTS
            + "\r\n--b--\r\n";
    Reply reply =
        Client.shared()
            .api()
            .with("Content-Type", "multipart/form-data; boundary=b")
            .post(DATASETS, lines(form));
    assertThat(cells(reply)).isEqualTo("x, y: 0, 0; 4, 0; 0, 3");
    assertThat(reply.json().path("name").asString()).isEqualTo(name);
  }

  @Test
  void jobsShareOneCopyOfAMatrix() {
    String id = Client.shared().upload(lines(POINTS));
    Datasets datasets = TestService.shared().bean(DatasetAccess.class).of(new Tenant("default"));
    MatrixQuery query = new MatrixQuery(id, null, null, Map.of(), false, 1);
    try (Lease first = datasets.matrix(query).open()) {
      try (Lease second = datasets.matrix(query).open()) {
        assertThat(second.matrix()).isSameAs(first.matrix());
      }
      Client.shared().api().delete(DATASETS + "/" + id).expect(204);
      assertThat(first.matrix().rowDot(1, new double[] {2, 1})).isEqualTo(8);
    }
  }

  @Test
  void eachLimitActsJustPastItsEdge() {
    String limit = "switchback.datasets.max-";
    try (TestService service =
        TestService.start(
            Database.SQLITE.newStore(),
            limit + "bytes=1000B",
            limit + "rows=10",
            limit + "columns=4",
            limit + "sparse-columns=50",
            limit + "entries=24",
            limit + "levels=2")) {
      assertEdge(service, "bytes", "1,2¶" + "¶".repeat(996), "¶");
      assertEdge(service, "rows", "a¶" + "1¶".repeat(10), "1¶");
      assertEdge(service, "columns", "1,1,1,1", ",1");
      assertEdge(service, "sparse-columns", "1 50:1", " 51:1");
      assertEdge(service, "entries", "1,1,1,1¶".repeat(6), "1,1,1,1¶");
      assertEdge(service, "entries", "1 1:1 2:1¶".repeat(8), "1¶");

      Client client = new Client(service.api());
      String problem = "{\"objective\": [{\"type\": \"absolute\", \"A\": {\"dataset\": \"@\"}}]}";
      client.validate(client.upload(lines("a,b¶x,1¶y,2¶")), problem).expect(200);
      assertThat(refusal(client.validate(client.upload(lines("a,b¶x,1¶y,2¶z,4¶")), problem), 422))
          .contains("max-levels");
    }
  }

  /** Gzipped, so that only what comes out of the decompression can be counted. */
  private static void assertEdge(TestService service, String setting, String most, String more) {
    Client client = new Client(service.api());
    client.upload(Api.gzip(lines(most)));
    int before = chunks(service);
    assertThat(refusal(client.post(Api.gzip(lines(most + more)), null), 413))
        .contains("switchback.datasets.max-" + setting);
    assertThat(chunks(service)).isEqualTo(before);
  }
}
