package dev.switchback.bench.comparison;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.DefaultApplicationArguments;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.json.JsonMapper;

/** Runs the chosen runs one after another, and prints their tables. */
public final class BenchmarkSuite {
  private static final List<String> OPTIONS = List.of("no-peers", "peers", "seed", "cap", "shrink");

  /** A small young generation keeps resident memory near what is in use. */
  private static final List<String> JVM =
      List.of("-Xmx8g", "-Xms64m", "-Xmn32m", "-XX:+UseSerialGC");

  private final ApplicationArguments arguments;
  private final List<BenchmarkCase<?>> cases = BenchmarkCases.all(new Random());
  private final long cap;
  private final int shrink;

  private BenchmarkSuite(ApplicationArguments arguments) {
    this.arguments = arguments;
    cap = Long.parseLong(option("cap", "60"));
    shrink = Integer.parseInt(option("shrink", "1"));
    List<String> keys = cases.stream().map(BenchmarkCase::key).toList();
    if (!keys.containsAll(arguments.getNonOptionArgs())
        || !OPTIONS.containsAll(arguments.getOptionNames())) {
      throw new IllegalArgumentException(
          "The problems are " + keys + ", and the options " + OPTIONS);
    }
  }

  public static BenchmarkSuite of(List<String> arguments) {
    Locale.setDefault(Locale.ROOT);
    return new BenchmarkSuite(new DefaultApplicationArguments(arguments.toArray(String[]::new)));
  }

  private String option(String name, String otherwise) {
    List<String> given = arguments.getOptionValues(name);
    return given == null || given.isEmpty() ? otherwise : given.get(0);
  }

  /** Whether every answer of Switchback's stood up. */
  public boolean run() throws IOException, InterruptedException {
    List<String> chosen = arguments.getNonOptionArgs();
    Map<String, CaseReport> results = new LinkedHashMap<>();
    for (BenchmarkCase<?> problem : cases) {
      if (chosen.isEmpty()
          ? !problem.key().equals(BenchmarkCases.COVERING)
          : chosen.contains(problem.key())) {
        List<RunFigures> runs = new ArrayList<>();
        for (String name : names(problem)) {
          runs.add(measure(problem, name));
        }
        results.put(problem.key(), new CaseReport(problem.shrunk(shrink), runs));
        results.get(problem.key()).print();
      }
    }
    summarise(results);
    return results.values().stream().allMatch(report -> report.faults().isEmpty());
  }

  private List<String> names(BenchmarkCase<?> problem) {
    Pattern wanted = Pattern.compile(option("peers", ""), Pattern.CASE_INSENSITIVE);
    boolean peers = !arguments.containsOption("no-peers");
    return problem.solvers(arguments.containsOption("peers")).stream()
        .map(TimedSolver::name)
        .filter(name -> name.equals(Ours.NAME) || (peers && wanted.matcher(name).find()))
        .toList();
  }

  private RunFigures measure(BenchmarkCase<?> problem, String name)
      throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("comparison");
    try {
      Path file = folder.resolve("figures.json");
      List<String> command = new ArrayList<>();
      command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
      command.addAll(JVM);
      command.add("-Djava.io.tmpdir=" + folder);
      command.addAll(
          List.of("-cp", System.getProperty("java.class.path"), BenchmarkRun.class.getName()));
      command.addAll(
          List.of(
              problem.key(),
              name,
              option("seed", "1"),
              Long.toString(cap),
              Integer.toString(shrink),
              file.toString()));
      int status =
          new ProcessBuilder(command)
              .redirectOutput(Redirect.DISCARD)
              .redirectError(Redirect.INHERIT)
              .start()
              .waitFor();
      return status == 0
          ? JsonMapper.shared().readValue(file, RunFigures.class)
          : new RunFigures(name, 0, 0, 0, 0, null, null, Answer.none("exit status " + status));
    } finally {
      FileSystemUtils.deleteRecursively(folder);
    }
  }

  private void summarise(Map<String, CaseReport> results) {
    System.out.printf("%n| Problem | Gap | Switchback, s | Fastest peer | Its time, s | Ratio |%n");
    System.out.println("|---|--:|--:|---|--:|--:|");
    List<Double> linear = new ArrayList<>();
    for (CaseReport report : results.values()) {
      BenchmarkCase<?> problem = report.problem();
      double ours = report.ours().seconds();
      RunFigures peer = report.fastestPeer(cap).orElse(null);
      System.out.printf(
          "| %s | %.0e | %.3f | %s |%n",
          problem.heading(),
          problem.gap(),
          ours,
          peer == null
              ? "| |"
              : "%s | %.3f | %.2f".formatted(peer.name(), peer.seconds(), peer.seconds() / ours));
      if (peer != null && problem.isLinear()) {
        linear.add(peer.seconds() / ours);
      }
    }
    linear.stream()
        .mapToDouble(Math::log)
        .average()
        .ifPresent(
            mean ->
                System.out.printf(
                    "%nGeometric mean of %d ratios to general solvers: %.1f%n",
                    linear.size(), Math.exp(mean)));
    if (results.containsKey(BenchmarkCases.QUANTILE)
        && results.containsKey(BenchmarkCases.QUANTILE_TENTH)) {
      RunFigures whole = results.get(BenchmarkCases.QUANTILE).ours();
      RunFigures tenth = results.get(BenchmarkCases.QUANTILE_TENTH).ours();
      System.out.printf(
          "%nTen times the rows take %.1f times the time and %.1f times the added memory.%n",
          whole.seconds() / tenth.seconds(), (double) whole.addedBytes() / tenth.addedBytes());
    }
  }
}
