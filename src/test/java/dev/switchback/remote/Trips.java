package dev.switchback.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.switchback.Api;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A seeded table, and problems over it whose answers must not depend on where it lies. */
public final class Trips {
  public static final String HEADER = "a,b,c,zone,y,label,weight,count,gappy,day,r1,r2,r3";

  private Trips() {}

  /** Writes so many rows as three CSV files, and returns them all as one. */
  public static String write(Path folder, int rows) throws IOException {
    Random random = new Random(18);
    StringBuilder whole = new StringBuilder(HEADER + "\n");
    Files.createDirectories(folder);
    for (int file = 0; file < 3; file++) {
      String part =
          Stream.generate(() -> row(random)).limit(rows / 3).collect(Collectors.joining());
      Files.writeString(folder.resolve("part-" + file + ".csv"), HEADER + "\n" + part);
      whole.append(part);
    }
    return whole.toString();
  }

  private static String row(Random random) {
    double a = random.nextGaussian();
    double b = 50 + 10 * random.nextGaussian();
    double c = random.nextDouble();
    // One zone is so rare that an even sample would miss it.
    int zone = random.nextInt(500) == 0 ? 3 : random.nextInt(3);
    double signal = 2 * a - 0.1 * (b - 50) + c + zone;
    double market = random.nextGaussian();
    return String.format(
        Locale.ROOT,
        "%.5f,%.4f,%.5f,%s,%.5f,%s,%.2f,%d,%s,2024-%02d-15,%.6f,%.6f,%.6f\n",
        a,
        b,
        c,
        List.of("north", "south", "east", "isle").get(zone),
        signal + random.nextGaussian() / (0.2 + random.nextDouble()),
        signal + 3 * random.nextGaussian() > 1 ? "yes" : "no",
        2 * random.nextDouble(),
        random.nextInt(3 + zone),
        random.nextInt(10) == 0 ? "NA" : String.valueOf(random.nextInt(9)),
        1 + random.nextInt(12),
        0.001 + 0.01 * market + 0.004 * random.nextGaussian(),
        0.003 + 0.02 * random.nextGaussian(),
        0.002 - 0.004 * market + 0.012 * random.nextGaussian());
  }

  /** The problems of trips.txt by name, with ID for the dataset's id. */
  public static Map<String, String> problems() throws IOException {
    Map<String, String> problems = new LinkedHashMap<>();
    try (InputStream in = Trips.class.getResourceAsStream("trips.txt")) {
      for (String entry : new String(in.readAllBytes(), StandardCharsets.UTF_8).split("\n\n")) {
        String[] parts = entry.strip().split("\n", 2);
        problems.put(parts[0], parts[1].startsWith("{") ? expand(parts[1]) : formulas(parts[1]));
      }
    }
    return problems;
  }

  static String expand(String json) {
    return json.replace("$FIT", "\"A\": $X, \"b\": @y")
        .replace(
            "$X", "{\"dataset\": \"ID\", \"columns\": [\"a\", \"b\", \"c\"], \"intercept\": true}")
        .replace("$R", "\"dataset\": \"ID\", \"columns\": [\"r1\", \"r2\", \"r3\"]")
        .replaceAll("@(\\w+)", "{\"dataset\": \"ID\", \"column\": \"$1\"}");
  }

  static String formulas(String model) {
    return JsonMapper.shared()
        .writeValueAsString(Map.of("model", model, "data", Map.of("t", Map.of("dataset", "ID"))));
  }

  /** A counter of the service, by its name and labels as Prometheus shows them. */
  public static double counter(Api api, String name) {
    return api.get("/actuator/prometheus")
        .text()
        .lines()
        .filter(line -> line.startsWith(name))
        .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
        .findFirst()
        .orElseThrow();
  }

  /** Both claim the same, and neither's bound lies above the other's objective. */
  public static void assertSameAnswer(JsonNode remote, JsonNode local) {
    assertThat(remote.path("status").asString())
        .as(remote::toString)
        .isEqualTo(local.path("status").asString());
    if (!local.path("status").asString().equals("OPTIMAL")) {
      assertThat(local.path("status").asString()).isIn("INFEASIBLE", "UNBOUNDED");
      return;
    }
    double objective = local.required("objective").asDouble();
    double gaps = remote.required("gap").asDouble() + local.required("gap").asDouble();
    // Either answer may use its tolerance on the constraints.
    double slack = 1e-5 * Math.abs(objective);
    assertThat(remote.required("objective").asDouble()).isCloseTo(objective, within(gaps + slack));
    if (remote.hasNonNull("lowerBound")) {
      assertThat(remote.required("lowerBound").asDouble()).isLessThanOrEqualTo(objective + slack);
    } else {
      assertThat(remote.required("upperBound").asDouble())
          .isGreaterThanOrEqualTo(objective - slack);
    }
    local.path("values").properties().stream()
        .filter(value -> value.getValue().isNumber() && value.getKey().startsWith("out"))
        .forEach(
            value ->
                assertThat(remote.required("values").required(value.getKey()).asDouble())
                    .as(value.getKey())
                    .isCloseTo(value.getValue().asDouble(), withinPercentage(1)));
  }
}
