package dev.switchback.example;

import dev.switchback.problem.Spelling;
import dev.switchback.web.ApiException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The problems of the folder {@code examples}, which the build puts in the jar. */
@Component
class Examples {
  private final Map<String, Entry> byName = new TreeMap<>();

  /** An example, named after its file. */
  record Entry(String name, String title, String description, String json) {}

  Examples() throws IOException {
    for (Resource file :
        new PathMatchingResourcePatternResolver().getResources("classpath*:examples/*.json")) {
      String name = Objects.requireNonNull(file.getFilename()).replace(".json", "");
      String json = file.getContentAsString(StandardCharsets.UTF_8);
      JsonNode problem = JsonMapper.shared().readTree(json);
      byName.put(
          name,
          new Entry(
              name,
              problem.required("name").asString(),
              problem.required("description").asString(),
              json));
    }
  }

  Collection<Entry> all() {
    return byName.values();
  }

  Entry get(String name) {
    Entry entry = byName.get(name);
    if (entry == null) {
      throw new ApiException(
          HttpStatus.NOT_FOUND,
          "There is no example "
              + Spelling.quote(name)
              + ". "
              + Spelling.suggest(name, byName.keySet()));
    }
    return entry;
  }
}
