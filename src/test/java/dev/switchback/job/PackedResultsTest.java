package dev.switchback.job;

import static dev.switchback.SampleJobs.JOBS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import dev.switchback.Reply;
import dev.switchback.TestService;
import dev.switchback.problem.PackedJson;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class PackedResultsTest {
  private static final double[] CAPS = {0.1, -2.5e-7, 3, 1 / 3.0, 5e5, 6, 7, 8};

  /** Its labels look like a packed list, and like the name of one. */
  private static final String PROBLEM =
      """
      {"model": ["variable x[8] <= cap", "maximize sum(x)", "output copy = cap", "output odd = index(t, \\"k\\").v"],
       "data": {"cap": [0.1, -2.5e-7, 3, 0.3333333333333333, 5e5, 6, 7, 8],
                "t": {"table": {"k": ["float64", "{\\"float64\\":\\"AAAA\\"}"], "v": [1, 2]}}}}""";

  private final Api plain = TestService.shared().api();
  private final Api packed = plain.with("Accept", PackedJson.TYPE + ", application/json");

  @Test
  void oneStoredResultIsSentPackedOrPlain() {
    Reply made = packed.post(JOBS + "?wait=60", PROBLEM).expect(200);
    String path = made.header("Location");
    for (Reply reply : new Reply[] {made, packed.get(path)}) {
      assertThat(reply.header("Content-Type")).isEqualTo(PackedJson.TYPE);
      String text = reply.json().at("/result/values/copy/float64").asString();
      double[] numbers = new double[CAPS.length];
      ByteBuffer.wrap(Base64.getDecoder().decode(text))
          .order(ByteOrder.LITTLE_ENDIAN)
          .asDoubleBuffer()
          .get(numbers);
      assertThat(numbers).containsExactly(CAPS);
    }
    JsonNode result = plain.get(path + "/result").json();
    assertThat(plain.get(path).json().get("result")).isEqualTo(result);
    assertThat(result.at("/values/copy").valueStream().mapToDouble(JsonNode::asDouble).toArray())
        .containsExactly(CAPS);
    assertThat(result.at("/values/odd").propertyNames())
        .containsExactly("float64", "{\"float64\":\"AAAA\"}");
    assertThat(plain.get(path + "/events").text()).contains("\"copy\":[0.1,-2.5E-7,3.0,");
  }
}
