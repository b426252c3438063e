package dev.switchback.job.queue;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.json.JsonMapper;

/** Random problems that between them take the solver's main routes, each in milliseconds. */
final class RehearsalProblems {
  /** A model's first line gives the shapes of its data, whose entries lie between 0 and 1. */
  private static final Pattern DATA = Pattern.compile("(\\w+)\\[(\\d+)(?:,(\\d+))?]");

  private static final JsonMapper MAPPER =
      JsonMapper.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();

  private RehearsalProblems() {}

  /** Paragraphs of formulas. The smallest come first, since their jobs gain most. */
  static List<String> models() {
    try (InputStream file = RehearsalProblems.class.getResourceAsStream("rehearsal.txt")) {
      return List.of(
          new String(Objects.requireNonNull(file).readAllBytes(), UTF_8).split("(\\r?\\n){2}"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static byte[] request(String model, SplittableRandom random) {
    Map<String, Object> data = new LinkedHashMap<>();
    DATA.matcher(model.lines().findFirst().orElseThrow())
        .results()
        .forEach(each -> data.put(each.group(1), array(each.group(2), each.group(3), random)));
    return MAPPER.writeValueAsBytes(Map.of("model", model, "data", data));
  }

  private static Object array(String rows, @Nullable String columns, SplittableRandom random) {
    return columns == null
        ? random.doubles(Integer.parseInt(rows)).toArray()
        : IntStream.range(0, Integer.parseInt(rows))
            .mapToObj(i -> array(columns, null, random))
            .toList();
  }
}
