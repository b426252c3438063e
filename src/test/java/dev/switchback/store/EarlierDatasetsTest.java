package dev.switchback.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.switchback.Database;
import dev.switchback.TestService;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.skyscreamer.jsonassert.JSONAssert;
import org.skyscreamer.jsonassert.JSONCompareMode;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Release 0.1.0 stored these datasets and gave these answers. Today it would read several of the
 * files otherwise, as dates or as codes, but what is stored keeps its meaning.
 */
@Tag("slow")
class EarlierDatasetsTest {
  private static final Path STORE =
      Path.of("src/test/resources/dev/switchback/store/datasets-0.1.0");

  @Test
  void giveTheSameAnswers() throws Exception {
    JsonNode cases = JsonMapper.shared().readTree(STORE.resolve(SampleStore.RECORD));
    try (TestService service = TestService.start(ReleasedStore.copy(STORE, Database.SQLITE))) {
      assertThat(cases).isNotEmpty();
      for (JsonNode earlier : cases) {
        JsonNode dataset = earlier.required("dataset");
        JSONAssert.assertEquals(
            dataset.toString(),
            service
                .api()
                .get("/api/v1/datasets/" + dataset.path("id").asString())
                .expect(200)
                .text(),
            JSONCompareMode.STRICT_ORDER);
        JsonNode result = service.api().solve(earlier.required("problem").toString());
        assertThat(result.path("variables")).isEqualTo(earlier.required("variables"));
        assertThat(result.path("objective").doubleValue())
            .isCloseTo(earlier.required("objective").doubleValue(), withinPercentage(1e-3));
      }
    }
  }
}
