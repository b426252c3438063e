package dev.switchback;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpHeaders;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** An HTTP response. */
public record Reply(int status, HttpHeaders headers, byte[] bytes) {
  public String text() {
    return new String(bytes, UTF_8);
  }

  public JsonNode json() {
    return JsonMapper.shared().readTree(bytes);
  }

  public String id() {
    return json().required("id").asString();
  }

  /** The header's value, or an empty string. */
  public String header(String name) {
    return headers.firstValue(name).orElse("");
  }

  /** Asserts the status, and that an error is a problem document. */
  public Reply expect(int expected) {
    assertThat(status).as(() -> "the status of " + text()).isEqualTo(expected);
    if (expected >= 400) {
      assertThat(header("Content-Type")).startsWith("application/problem+json");
      assertThat(json().path("status").asInt()).isEqualTo(expected);
      assertThat(json().at("/errors/0/detail").asString()).isNotBlank();
      assertThat(text()).doesNotContain("Exception", "dev.switchback");
    }
    return this;
  }

  public List<String> pointers() {
    return json().path("errors").findValuesAsString("pointer");
  }
}
