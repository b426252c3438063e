package dev.switchback.job.queue;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Random problems that between them take the solver's main paths, each in milliseconds. */
final class RehearsalProblems {
  private static final int CHAIN = 1500;
  private static final int PLACES = 70;

  private final SplittableRandom random;

  RehearsalProblems(long seed) {
    random = new SplittableRandom(seed);
  }

  List<String> all() {
    String tall = rows(4000, 12);
    String targets = vector(4000);
    String labels = list(4000, i -> random.nextBoolean() ? "1" : "-1");
    String wide = rows(60, 300);
    String square = rows(150, 100);
    String budget = "{\"type\": \"linear\", \"A\": [" + list(100, j -> "1") + "], \"equals\": 1}";
    return List.of(
        """
        {"objective": [{"type": "linear", "c": %s}], "domain": {"type": "box", "lower": 0, "upper": 1},
         "constraints": [{"type": "linear", "A": %s, "atLeast": -0.3, "atMost": 0.2}]}"""
            .formatted(vector(CHAIN), differences()),
        """
        {"objective": [{"type": "squared", "b": %s}, {"type": "norm", "p": 1, "A": %s}]}"""
            .formatted(vector(CHAIN), differences()),
        """
        {"objective": [{"type": "quantile", "tau": 0.8, "A": %s, "b": %s}]}"""
            .formatted(tall, targets),
        """
        {"objective": [{"type": "quantile", "tau": 0.8, "A": %s, "b": %s}], "method": {"type": "level"}}"""
            .formatted(tall, targets),
        """
        {"objective": [{"type": "huber", "threshold": 0.5, "A": %s, "b": %s}]}"""
            .formatted(tall, targets),
        """
        {"objective": [{"type": "logistic", "A": %s, "y": %s}, {"type": "squared"}]}"""
            .formatted(tall, labels),
        """
        {"objective": [{"type": "affine", "A": %s, "reduce": "logSumExp"}]}"""
            .formatted(tall),
        """
        {"objective": [{"type": "affine", "A": %s, "reduce": "cvar", "alpha": 0.9}], "domain": {"type": "simplex"}}"""
            .formatted(tall),
        """
        {"objective": [{"type": "squared", "A": %s, "b": %s}, {"type": "norm", "p": 1, "weight": 5}]}"""
            .formatted(wide, vector(60)),
        """
        {"objective": [{"type": "absolute", "A": %s, "b": %s}, {"type": "norm", "p": 1, "weight": 4}]}"""
            .formatted(wide, vector(60)),
        """
        {"objective": [{"type": "affine", "A": %s, "reduce": "max"}], "domain": {"type": "simplex"}}"""
            .formatted(square),
        """
        {"objective": [{"type": "squared", "A": %s}], "domain": {"type": "box", "lower": 0}, "constraints": [%s]}"""
            .formatted(square, budget),
        """
        {"objective": [{"type": "linear", "c": %s}],
         "constraints": [%s, {"type": "convex", "terms": [{"type": "norm", "A": %s}], "atMost": 5}]}"""
            .formatted(vector(100), budget, square),
        transport(),
        control());
  }

  /** Formulas, with cases: a system that is steered to rest from a few states. */
  private String control() {
    return """
        {"model": ["variable X[21, 8]", "variable U[20, 3] >= -0.2, <= 0.2", "minimize sum_squares(X) + 0.1 * sum_squares(U)",
                   "subject to X[0] == now; X[1:] == X[:-1] @ A.T / 2 + U @ B.T"],
         "data": {"A": %s, "B": %s}, "cases": %s}"""
        .formatted(rows(8, 8), rows(8, 3), list(12, k -> "{\"now\": " + vector(8) + "}"));
  }

  /** One unit leaves each of so many places, and one reaches each. */
  private String transport() {
    int routes = PLACES * PLACES;
    return """
        {"objective": [{"type": "linear", "c": %s}], "domain": {"type": "box", "lower": 0},
         "constraints": [{"type": "linear", "equals": 1,
           "A": {"shape": [%s, %s], "row": %s, "column": %s, "value": %s}}]}"""
        .formatted(
            vector(routes),
            2 * PLACES,
            routes,
            list(2 * routes, k -> String.valueOf(k < routes ? k / PLACES : PLACES + k % PLACES)),
            list(2 * routes, k -> String.valueOf(k % routes)),
            list(2 * routes, k -> "1"));
  }

  private String vector(int length) {
    return list(length, i -> random.nextInt(-999, 1000) + "e-3");
  }

  private String rows(int count, int length) {
    return list(count, i -> vector(length));
  }

  /** The sparse matrix of x[i + 1] − x[i]. */
  private static String differences() {
    int entries = 2 * (CHAIN - 1);
    return """
        {"shape": [%s, %s], "row": %s, "column": %s, "value": %s}"""
        .formatted(
            CHAIN - 1,
            CHAIN,
            list(entries, k -> String.valueOf(k / 2)),
            list(entries, k -> String.valueOf((k + 1) / 2)),
            list(entries, k -> k % 2 == 0 ? "-1" : "1"));
  }

  private static String list(int length, IntFunction<String> entry) {
    return IntStream.range(0, length).mapToObj(entry).collect(Collectors.joining(",", "[", "]"));
  }
}
