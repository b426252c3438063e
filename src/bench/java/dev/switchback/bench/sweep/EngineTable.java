package dev.switchback.bench.sweep;

import dev.switchback.problem.OpenProblem;
import dev.switchback.solve.MethodType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Each engine's estimate and time, and how far {@code auto} is from the better of them. */
public record EngineTable(SweepOptions options) {
  private static final List<Shape> SHAPES =
      List.of(
          Shape.dense(1_000, 10),
          Shape.dense(200_000, 10),
          Shape.dense(2_000, 60),
          Shape.dense(50_000, 60),
          Shape.dense(1_500, 300),
          Shape.dense(10_000, 300),
          new Shape(50_000, 100, 5),
          new Shape(10_000, 500, 25),
          new Shape(6_000, 1_500, 3));

  /** The warm-up solves every problem with each dimension divided by this. */
  private static final int WARM_UP_SHARE = 4;

  private static final double WARM_UP_LIMIT = 0.15;

  private record Row(Family family, Shape shape, String title) {}

  /** Prints it, and returns whether the optimal answers of each problem agree. */
  public boolean print() {
    List<Row> rows = new ArrayList<>();
    for (Family family : Family.values()) {
      for (Shape full : SHAPES) {
        Shape shape = full.resized(options::scaled);
        if (options.wants(family.title(full))) {
          rows.add(new Row(family, shape, family.title(shape)));
        }
      }
    }
    if (rows.isEmpty()) {
      return true;
    }
    rows.forEach(this::warmUp);
    System.out.printf("Times are in %s. Estimates are for one core.%n%n", options.unit());
    System.out.println(
        "| Problem | level, estimate | level | interior, estimate | interior | auto | It ended in"
            + " | auto over the better |\n|---|--:|--:|--:|--:|--:|---|--:|");
    List<Map.Entry<String, Contest>> contests =
        rows.stream().map(row -> Map.entry(row.title(), run(row))).toList();
    summarise(contests);
    return contests.stream().allMatch(entry -> entry.getValue().agrees());
  }

  private void warmUp(Row row) {
    Shape small = row.shape().resized(size -> Math.max(2, size / WARM_UP_SHARE));
    try (Instance instance = row.family().generate(small, options.seed() + 1)) {
      for (MethodType method : List.of(MethodType.LEVEL, MethodType.INTERIOR, MethodType.AUTO)) {
        Timing.of(instance, method, WARM_UP_LIMIT, options.cpu());
      }
    }
  }

  private Contest run(Row row) {
    try (Instance instance = row.family().generate(row.shape(), options.seed())) {
      Contest contest = Contest.of(instance, options);
      System.out.printf(
          Locale.ROOT,
          "| %s | %,.1f | %s | %,.1f | %s | %s | %s | %s%s |%n",
          row.title(),
          estimate(instance, MethodType.LEVEL),
          contest.level(),
          estimate(instance, MethodType.INTERIOR),
          contest.interior(),
          contest.auto(),
          contest.auto().result().method().type(),
          contest.ratioText(),
          contest.agrees() ? "" : ", THE OPTIMA DISAGREE");
      return contest;
    }
  }

  /** In milliseconds. */
  private double estimate(Instance instance, MethodType method) {
    try (OpenProblem open = instance.open(method, options.cap())) {
      return 1e3 * open.plan().settled().engine().cost(open.problem().program()).seconds();
    }
  }

  private static void summarise(List<Map.Entry<String, Contest>> contests) {
    System.out.printf(
        "%nOf %d problems, auto solved %d, and took over twice the better engine's time on %d.%n",
        contests.size(),
        contests.stream().filter(entry -> entry.getValue().auto().solved()).count(),
        contests.stream().filter(entry -> entry.getValue().ratio() > 2).count());
    contests.stream()
        .filter(entry -> !Double.isNaN(entry.getValue().ratio()))
        .max(Comparator.comparingDouble(entry -> entry.getValue().ratio()))
        .ifPresent(
            worst ->
                System.out.printf(
                    "The worst ratio is %s: %s.%n", worst.getValue().ratioText(), worst.getKey()));
  }
}
