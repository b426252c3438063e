package dev.switchback.bench.sweep;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The arguments of {@code EngineSweep}. */
public record SweepOptions(
    Pattern only, double scale, boolean cpu, double cap, double patience, long seed) {
  private static final int LEAST_SIZE = 4;

  public static SweepOptions parse(List<String> arguments) {
    Map<String, String> values =
        new TreeMap<>(
            Map.of(
                "--only",
                "",
                "--scale",
                "1",
                "--cpu",
                "false",
                "--cap",
                "4",
                "--patience",
                "3",
                "--seed",
                "1"));
    for (String argument : arguments) {
      String[] parts = argument.split("=", 2);
      if (values.replace(parts[0], parts.length == 2 ? parts[1] : "true") == null) {
        throw new IllegalArgumentException(argument + " is not among " + values.keySet());
      }
    }
    return new SweepOptions(
        Pattern.compile(values.get("--only"), Pattern.CASE_INSENSITIVE),
        Double.parseDouble(values.get("--scale")),
        Boolean.parseBoolean(values.get("--cpu")),
        Double.parseDouble(values.get("--cap")),
        Double.parseDouble(values.get("--patience")),
        Long.parseLong(values.get("--seed")));
  }

  boolean wants(String title) {
    return only.matcher(title).find();
  }

  int scaled(int size) {
    return (int) Math.max(LEAST_SIZE, Math.round(size * scale));
  }

  String unit() {
    return cpu ? "ms of one thread's CPU time" : "ms";
  }
}
