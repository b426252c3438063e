package dev.switchback.method.interior;

import dev.switchback.format.Mps;
import dev.switchback.format.cbf.CbfConverter;
import dev.switchback.format.sdpa.SdpaConverter;
import dev.switchback.method.Status;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.SizeLimits;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Result;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * Solves a folder of public benchmark sets, whose {@code optima.json} maps each gzipped MPS, CBF or
 * SDPA file to its optimum or its status. Arguments: the folder, and optionally a pattern and a
 * method.
 */
public final class PublicSets {
  private static final JsonMapper JSON = JsonMapper.builder().build();
  private static final double ACCURACY = 1e-5;
  private static final double INTEGER_ACCURACY = 2e-4;

  private PublicSets() {}

  /** How a file's result compares with its listed answer. */
  enum Grade {
    RIGHT,
    MISSED,
    FALSE_CLAIM
  }

  record Graded(Grade grade, Result result) {}

  static JsonNode optima(Path folder) {
    return JSON.readTree(folder.resolve("optima.json"));
  }

  static Graded solve(Path file, JsonNode listed, String method) throws IOException {
    ObjectNode problem;
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      problem =
          file.toString().contains(".cbf")
              ? CbfConverter.convert(in, null, bytes -> {}).orElseThrow()
              : file.toString().contains(".dat-s")
                  ? SdpaConverter.convert(in, null, bytes -> {}).orElseThrow()
                  : Mps.convert(in, null, Map.of());
    }
    problem.putObject("limits").put("seconds", Integer.getInteger("seconds", 20));
    problem.putObject("method").put("type", method);
    ProblemReader reader = new ProblemReader(SizeLimits.DEFAULT);
    try (OpenProblem open = reader.read(JSON.writeValueAsBytes(problem), Datasets.NONE).open()) {
      Result result = open.solve(Monitor.NONE).result();
      return new Graded(grade(result, listed, problem, lastDigit(file)), result);
    }
  }

  /** A {@code coarse.json} beside the optima gives the unit of a short figure's last digit. */
  private static double lastDigit(Path file) {
    Path coarse = file.resolveSibling("../coarse.json").normalize();
    String key = file.subpath(file.getNameCount() - 2, file.getNameCount()).toString();
    return Files.exists(coarse) ? JSON.readTree(coarse).path(key).asDouble(0) : 0;
  }

  private static Grade grade(Result result, JsonNode listed, JsonNode problem, double lastDigit) {
    double optimum =
        listed.isString()
            ? Double.NaN
            : problem.path("description").asString().contains("maximises")
                ? -listed.asDouble()
                : listed.asDouble();
    double allowed =
        (problem.has("integers") ? INTEGER_ACCURACY : ACCURACY)
            * (optimum == 0 ? 1 : Math.abs(optimum));
    if (problem.has("integers")
        && result.lowerBound() != null
        && result.lowerBound() > optimum + allowed) {
      return Grade.FALSE_CLAIM;
    }
    if (!Set.of(Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED).contains(result.status())) {
      return Grade.MISSED;
    }
    boolean right =
        listed.isString()
            ? listed.asString().equals(result.status().name())
            : result.status() == Status.OPTIMAL
                && Math.abs(result.objective() - optimum) <= Math.max(allowed, lastDigit);
    return right ? Grade.RIGHT : Grade.FALSE_CLAIM;
  }

  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[0]);
    Map<String, int[]> tallies = new TreeMap<>();
    for (Map.Entry<String, JsonNode> entry : optima(folder).properties()) {
      if (args.length < 2 || entry.getKey().matches(".*(" + args[1] + ").*")) {
        Graded graded =
            solve(
                folder.resolve(entry.getKey()),
                entry.getValue(),
                args.length < 3 ? "auto" : args[2]);
        Result result = graded.result();
        System.out.printf(
            Locale.ROOT,
            "%-42s %-11s %-15s %-13s %-8s %5d steps %7.3f s  %s, listed %s%n",
            entry.getKey(),
            graded.grade(),
            result.status(),
            result.certificate() == null ? "" : result.certificate().scope(),
            result.method().type(),
            result.iterations(),
            result.seconds(),
            result.objective(),
            entry.getValue());
        tallies
            .computeIfAbsent(entry.getKey().split("/")[0], set -> new int[3])[
            graded.grade().ordinal()]++;
      }
    }
    tallies.forEach(
        (set, counts) ->
            System.out.printf(
                "%s: %d right, %d missed, %d false claims%n",
                set, counts[0], counts[1], counts[2]));
  }
}
