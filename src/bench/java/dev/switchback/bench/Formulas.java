package dev.switchback.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.TestService;
import dev.switchback.dataset.DatasetAccess;
import dev.switchback.linalg.NativeAlgebra;
import dev.switchback.method.Status;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemReader;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Result;
import dev.switchback.web.Tenant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.json.JsonMapper;

/**
 * What formulas cost. {@code rows} sets a fit of a million rows against its JSON, {@code transport}
 * the compilation of 250,000 variables against their solve, and {@code sweep} a path of 30
 * penalties against single solves. The arguments choose among the three.
 */
public final class Formulas {
  private static final int ROUNDS = Integer.getInteger("rounds", 5);
  private static final int PENALTIES = 30;

  private final Api api;
  private final ProblemReader reader;
  private final Datasets datasets;
  private final SplittableRandom random = new SplittableRandom(1);

  /** One request from its text to its result: the seconds, and the bytes in use at its end. */
  private record Cost(double prepare, double solve, double bytes) {
    double total() {
      return prepare + solve;
    }
  }

  private Formulas(TestService service) {
    api = service.api();
    reader = service.bean(ProblemReader.class);
    datasets = service.bean(DatasetAccess.class).of(new Tenant("default"));
  }

  public static void main(String[] arguments) {
    Locale.setDefault(Locale.ROOT);
    try (TestService service = TestService.start(Database.SQLITE.newStore())) {
      Formulas bench = new Formulas(service);
      Map<String, Runnable> parts =
          Map.of("rows", bench::rows, "transport", bench::transport, "sweep", bench::sweep);
      (arguments.length == 0 ? List.of("rows", "transport", "sweep") : List.of(arguments))
          .forEach(name -> parts.get(name).run());
    }
  }

  private void rows() {
    rows(10);
    rows(50);
  }

  private void rows(int columns) {
    String table = table(1_000_000, columns);
    String json =
        """
        {"objective": [{"type": "quantile", "tau": 0.9, "reduce": "mean",
          "A": {"dataset": "ID", "except": ["y"], "intercept": true}, "b": {"dataset": "ID", "column": "y"}}]}""";
    String formula =
        """
        {"model": ["let X = drop(t, \\"y\\")", "variable beta[columns(X)]", "variable intercept",
                   "minimize mean(quantile_loss(t.y - X @ beta - intercept, 0.9))"],
         "data": {"t": {"dataset": "ID"}}}""";
    // Each has a copy of its own, so that neither finds what the other has loaded.
    List<String> requests =
        Stream.of(json, formula).map(text -> text.replace("ID", upload(table))).toList();
    run(json.replace("ID", upload(table(1000, 10))));
    run(formula.replace("ID", upload(table(1000, 10))));
    double[] bytes = requests.stream().mapToDouble(request -> run(request).bytes()).toArray();
    double[] seconds = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
    for (int k = 0; k < 2 * ROUNDS; k++) {
      seconds[k % 2] = Math.min(seconds[k % 2], run(requests.get(k % 2)).total());
    }
    System.out.printf(
        "Quantile fit, 1,000,000 × %d: JSON %.3f s and %.0f MB, formula %.3f s and %.0f MB; ratios %.2f and %.2f%n",
        columns,
        seconds[0],
        bytes[0] / 1e6,
        seconds[1],
        bytes[1] / 1e6,
        seconds[1] / seconds[0],
        bytes[1] / bytes[0]);
  }

  private void transport() {
    String request = transport(500);
    Cost cost =
        Stream.generate(() -> run(request))
            .limit(ROUNDS)
            .min(Comparator.comparingDouble(Cost::total))
            .orElseThrow();
    System.out.printf(
        "Transport, 500 × 500: read, compiled and built in %.3f s, solved in %.3f s; ratio %.3f%n",
        cost.prepare(), cost.solve(), cost.prepare() / cost.solve());
  }

  private String transport(int size) {
    double[][] costs = new double[size][];
    Arrays.setAll(costs, i -> random.doubles(size, 1, 100).toArray());
    return JsonMapper.shared()
        .writeValueAsString(
            Map.of(
                "model",
                """
                variable ship[%d, %d] >= 0
                minimize sum(cost * ship)
                subject to
                  supply: sum(ship, axis=1) <= capacity
                  demand: sum(ship, axis=0) >= need"""
                    .formatted(size, size),
                "data",
                Map.of(
                    "cost", costs,
                    "capacity", random.doubles(size, 60, 100).toArray(),
                    "need", random.doubles(size, 40, 90).toArray())));
  }

  private void sweep() {
    double[] penalties =
        IntStream.range(0, PENALTIES)
            .mapToDouble(k -> Math.pow(1e-3, k / (PENALTIES - 1.0)))
            .toArray();
    for (int[] shape : new int[][] {{20_000, 100}, {500, 2000}}) {
      String lasso =
          """
          {"model": ["parameter penalty = 1", "let X = standardize(drop(t, \\"y\\"))", "variable beta[columns(X)]",
                     "variable intercept", "minimize mean((t.y - X @ beta - intercept)^2) / 2 + penalty * norm1(beta)"],
           "data": {"t": {"dataset": "%s"}}, "sweep": {"penalty": LIST}}"""
              .formatted(upload(table(shape[0], shape[1])));
      String path = lasso.replace("LIST", Arrays.toString(penalties));
      run(path);
      double single =
          Arrays.stream(penalties)
              .map(penalty -> run(lasso.replace("LIST", "[" + penalty + "]")).total())
              .average()
              .orElseThrow();
      double all = run(path).total();
      System.out.printf(
          "Lasso, %,d × %,d: a single solve %.3f s on average, %d penalties %.3f s; ratio %.1f%n",
          shape[0], shape[1], single, PENALTIES, all, all / single);
    }
  }

  private Cost run(String request) {
    byte[] json = request.getBytes(UTF_8);
    long before = inUse();
    long began = System.nanoTime();
    try (OpenProblem opened = reader.read(json, datasets).open()) {
      long prepared = System.nanoTime();
      Result result = opened.solve(Monitor.NONE).result();
      long ended = System.nanoTime();
      if (result.status() != Status.OPTIMAL) {
        throw new IllegalStateException("The solve ended as " + result.status());
      }
      return new Cost(
          (prepared - began) / 1e9, (ended - prepared) / 1e9, (double) (inUse() - before));
    }
  }

  private static long inUse() {
    System.gc();
    return Runtime.getRuntime().totalMemory()
        - Runtime.getRuntime().freeMemory()
        + NativeAlgebra.offHeapBytes();
  }

  private String upload(String table) {
    return api.post("/api/v1/datasets", table).expect(201).id();
  }

  /** CSV whose y depends on the first ten columns, with noise. */
  private String table(int rows, int columns) {
    StringBuilder csv = new StringBuilder();
    IntStream.range(0, columns).forEach(j -> csv.append('c').append(j).append(','));
    csv.append("y\n");
    for (int i = 0; i < rows; i++) {
      double y = random.nextGaussian();
      for (int j = 0; j < columns; j++) {
        double cell = Math.rint(1000 * random.nextGaussian()) / 1000;
        y += j < 10 ? cell / (1 + j) : 0;
        csv.append(cell).append(',');
      }
      csv.append((float) y).append('\n');
    }
    return csv.toString();
  }
}
