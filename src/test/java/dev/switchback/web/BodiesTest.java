package dev.switchback.web;

import static dev.switchback.SampleJobs.JOBS;
import static dev.switchback.SampleJobs.SMALL;
import static dev.switchback.SampleJobs.assertIsSmallOptimum;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import dev.switchback.Reply;
import dev.switchback.TestService;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BodiesTest {
  private static final byte[] PLAIN = SMALL.getBytes(UTF_8);

  private final Api api = TestService.shared().api();
  private final Api form = api.with("Content-Type", "multipart/form-data; boundary=edge");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "application/x-www-form-urlencoded",
        "text/plain",
        "application/octet-stream",
        "json"
      })
  void theLabelOfABodyDoesNotMatter(String type) {
    String problem = SMALL.replace("triangle", "100% a&wait=b+c");
    Reply reply = solves(api.with("Content-Type", type), problem.getBytes(UTF_8));
    assertThat(api.get(reply.header("Location") + "/problem").text()).isEqualTo(problem);
  }

  @Test
  void gzipIsUndoneWithOrWithoutItsHeader() throws IOException {
    solves(api, Api.gzip(PLAIN));
    solves(api.with("Content-Encoding", "gzip"), Api.gzip(PLAIN));
    solves(api.with("Content-Encoding", "gzip"), Api.gzip(Api.gzip(PLAIN)));
    ByteArrayOutputStream members = new ByteArrayOutputStream();
    members.write(Api.gzip(Arrays.copyOf(PLAIN, 20)));
    members.write(Api.gzip(Arrays.copyOfRange(PLAIN, 20, PLAIN.length)));
    solves(api, members.toByteArray());
  }

  @Test
  void damagedGzipIsRefused() {
    byte[] packed = Api.gzip(PLAIN);
    api.post(JOBS, Arrays.copyOf(packed, packed.length - 3)).expect(400);
    packed[packed.length - 6] ^= 1;
    api.post(JOBS, packed).expect(400);
    api.with("Content-Encoding", "br").post(JOBS, PLAIN).expect(415);
  }

  @Test
  void aProblemInUtf16ComesBackInUtf8() {
    Reply reply = solves(api, SMALL.getBytes(UTF_16));
    assertThat(api.get(reply.header("Location") + "/problem").text()).isEqualTo(SMALL);
  }

  @Test
  void aFormHoldsOneFileAndNothingElse() {
    String file = part("name=\"file\"; filename=\"p.json\"", SMALL);
    String setting = part("name=\"wait\"", "5");
    solves(form, (file + "--edge--\r\n").getBytes(UTF_8));
    assertThat(form.post(JOBS, setting + file + "--edge--\r\n").expect(400).text())
        .contains("'wait'");
    assertThat(form.post(JOBS, file + setting + "--edge--\r\n").expect(400).text())
        .contains("'wait'");
    form.post(JOBS, file.substring(0, file.length() - 10)).expect(400);
    form.post(JOBS, "--edge--\r\n").expect(400);
    api.with("Content-Type", "multipart/form-data").post(JOBS, SMALL).expect(400);
  }

  private static String part(String disposition, String content) {
    return "--edge\r\nContent-Disposition: form-data; "
        + disposition
        + "\r\n\r\n"
        + content
        + "\r\n";
  }

  private static Reply solves(Api client, byte[] body) {
    Reply reply = client.post(JOBS + "?wait=60", body).expect(200);
    assertIsSmallOptimum(reply.json().path("result"));
    return reply;
  }
}
