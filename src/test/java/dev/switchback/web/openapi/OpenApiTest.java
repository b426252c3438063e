package dev.switchback.web.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import dev.switchback.TestService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class OpenApiTest {
  private static final Path COMMITTED = Path.of("openapi", "switchback.json");
  private static final String COMMAND = "./mvnw test -Dtest=OpenApiTest -Dopenapi.write";

  private final Api api = TestService.shared().api();
  private final JsonNode served = api.get("/v3/api-docs").expect(200).json();

  @Test
  void theCommittedDocumentIsTheServedOne() throws IOException {
    if (System.getProperty("openapi.write") != null) {
      Files.writeString(COMMITTED, served.toPrettyString().replace("\r\n", "\n") + "\n");
    }
    assertThat(JsonMapper.shared().readTree(COMMITTED).equals(served))
        .as("%s is up to date. If the change is meant, run: %s", COMMITTED, COMMAND)
        .isTrue();
  }

  @Test
  void everyReferenceResolves() {
    assertThat(served.findValuesAsString("$ref"))
        .isNotEmpty()
        .allSatisfy(
            reference ->
                assertThat(served.at(reference.substring(1)).isObject()).as(reference).isTrue());
  }

  @Test
  void fieldsThatMayBeNullSaySo() {
    JsonNode job = served.at("/components/schemas/Job/properties");
    assertThat(job.propertyNames())
        .filteredOn(name -> job.path(name).path("nullable").asBoolean(false))
        .containsExactlyInAnyOrder(
            "name",
            "startedAt",
            "finishedAt",
            "progress",
            "status",
            "result",
            "error",
            "datasets",
            "callback",
            "model");
  }

  @Test
  void everyRequestBodyHasAnExample() {
    assertThat(served.path("paths").findValues("requestBody"))
        .isNotEmpty()
        .allSatisfy(body -> assertThat(body.toString()).containsPattern("\"examples?\""));
  }

  @Test
  void swaggerUiIsServedWithItsAuthorizeButton() {
    assertThat(api.get("/swagger-ui.html").header("Location")).endsWith("/swagger-ui/index.html");
    api.get("/swagger-ui/index.html").expect(200);
    assertThat(served.at("/components/securitySchemes/key/scheme").asString()).isEqualTo("bearer");
  }
}
