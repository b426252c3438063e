package dev.switchback.web.error;

import static dev.switchback.SampleJobs.JOBS;
import static dev.switchback.SampleJobs.SMALL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.RawHttp;
import dev.switchback.Reply;
import dev.switchback.TestService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ErrorsTest {
  private final Api api = TestService.shared().api();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          GET  | /nowhere                     | 404 | /swagger-ui.html
          GET  | /api/v1/job                  | 404 | /api/v1/job
          GET  | /error                       | 404 | no route
          GET  | /actuator                    | 404 | no route
          GET  | /actuator/env                | 404 | no route
          GET  | /actuator/heapdump           | 404 | no route
          GET  | /api/v1/jobs/unknown         | 404 | no job with the id
          PUT  | /api/v1/jobs                 | 405 | POST
          GET  | /api/v1/jobs?state=done      | 400 | QUEUED, RUNNING
          GET  | /api/v1/jobs?limit=many      | 400 | a whole number
          GET  | /api/v1/jobs?limit=0         | 422 | from 1 to 1000
          GET  | /api/v1/jobs?limit=1001      | 422 | from 1 to 1000
          POST | /api/v1/jobs?wait=soon       | 400 | a number
          POST | /api/v1/jobs?wait=-1         | 422 | from 0 to
          POST | /api/v1/jobs?wait=NaN        | 422 | from 0 to
          GET  | /api/v1/jobs/a;b             | 400 | before it reached a route
          """)
  void eachMistakeIsNamed(String method, String path, int status, String hint) {
    Reply reply = api.with("Accept", "text/html,*/*").send(method, path, new byte[0]);
    assertThat(reply.expect(status).json().path("detail").asString()).contains(hint);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET /a|b HTTP/1.1",
        "GET /%zz HTTP/1.1",
        "GET /api/v1/jobs?state=%zz HTTP/1.1",
        "GET /api/v1/jobs/%00 HTTP/1.1"
      })
  void whatTomcatRefusesIsAProblemDocumentToo(String line) {
    RawHttp.send(api, line, "Host: localhost").expect(400);
  }

  @Test
  void oversizedHeadersAreRefused() {
    api.with("X-Padding", "x".repeat(20_000)).get(JOBS).expect(400);
  }

  @Test
  void aWrongMethodListsTheRightOnes() {
    assertThat(api.delete(JOBS).expect(405).header("Allow")).contains("GET", "POST");
  }

  @Test
  void anAcceptHeaderNeverHidesTheError() {
    api.with("Accept", "text/csv").get(JOBS + "/unknown/result").expect(404);
    api.with("Accept", "text/event-stream").get(JOBS + "/unknown/events").expect(404);
    api.with("Accept", "image/png").get(JOBS).expect(406);
  }

  @Test
  void aRequestThatCannotBeAnsweredMakesNoJob() {
    String before = api.get(JOBS + "?limit=1").json().at("/items/0/id").asString("");
    api.with("Accept", "text/csv").post(JOBS, SMALL).expect(406);
    assertThat(api.get(JOBS + "?limit=1").json().at("/items/0/id").asString("")).isEqualTo(before);
  }

  @Test
  void textThatPostgresCannotHoldIsTheClientsFault() {
    TestService.shared(Database.POSTGRESQL).api().get(JOBS + "?after=%00").expect(400);
  }

  @Test
  void everyFaultOfAProblemComesAtOnce() {
    String problem =
        """
        {"objective": [{"type": "absolute", "A": [[1, 2], [3]], "weight": -1}], "epsilom": 1}""";
    Reply reply = api.post(JOBS, problem).expect(422);
    assertThat(reply.pointers()).contains("/objective/0/A/1", "/objective/0/weight", "/epsilom");
    api.post(JOBS, "{\"objective\": [").expect(400);
    api.post(JOBS, "").expect(400);
  }
}
