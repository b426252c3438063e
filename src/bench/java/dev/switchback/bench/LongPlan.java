package dev.switchback.bench;

import com.sun.management.ThreadMXBean;
import dev.switchback.formula.data.ComputedTable;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.SizeLimits;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Result;
import dev.switchback.table.DataTable;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import tools.jackson.databind.json.JsonMapper;

/**
 * A plan by product, site and week from a shuffled table of -Drows rows. {@code growth} compiles it
 * beside one of a tenth of the rows, with all combinations of keys and with a thousandth of them.
 * {@code solve} sets compiling against solving.
 */
public final class LongPlan {
  private static final int ROWS = Integer.getInteger("rows", 1_000_000);
  private static final int ROUNDS = Integer.getInteger("rounds", 5);
  private static final int WEEKS = 50;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final ProblemReader READER = new ProblemReader(SizeLimits.DEFAULT);

  private static final byte[] REQUEST =
      JsonMapper.shared()
          .writeValueAsBytes(
              Map.of(
                  "model",
                  """
                  variable make[rows(t)] >= 0
                  variable stock[rows(t)] >= 0
                  minimize t.cost @ make + 0.5 * sum(stock)
                  subject to
                    balance: stock == shift(stock, 1, by=[t.product, t.site], order=t.week) + make - t.demand
                    line: sum(make, by=[t.site, t.week]) <= index(capacity, ["site", "week"]).hours""",
                  "data",
                  Map.of("t", Map.of("dataset", "t"), "capacity", Map.of("dataset", "capacity")),
                  "limits",
                  Map.of("seconds", 3600)));

  private LongPlan() {}

  private record Tables(DataTable plan, DataTable capacity) implements Datasets {
    @Override
    public MatrixSource matrix(MatrixQuery query) {
      return Datasets.NONE.matrix(query);
    }

    @Override
    public ColumnSource column(ColumnQuery query) {
      return Datasets.NONE.column(query);
    }

    @Override
    public DataTable table(String dataset) {
      return dataset.equals("t") ? plan : capacity;
    }
  }

  public static void main(String[] arguments) {
    Locale.setDefault(Locale.ROOT);
    List<String> parts = arguments.length == 0 ? List.of("growth", "solve") : List.of(arguments);
    if (parts.contains("growth")) {
      growth("All combinations", 20, false);
      growth("A thousandth of them", 1000, true);
    }
    if (parts.contains("solve")) {
      solve();
    }
  }

  /** Each product is made at every site, or at only one. */
  private static Tables tables(int rows, int sites, boolean sparse) {
    Random random = new Random(1);
    List<Integer> order = new ArrayList<>(IntStream.range(0, rows).boxed().toList());
    Collections.shuffle(order, random);
    double hours = 12.0 * rows / WEEKS / sites + 20;
    return new Tables(
        table(
            rows,
            Map.of(
                "product", i -> "p" + order.get(i) / WEEKS / (sparse ? 1 : sites),
                "site", i -> "s" + order.get(i) / WEEKS % sites,
                "week", i -> 1.0 + order.get(i) % WEEKS,
                "demand", i -> (double) random.nextInt(20),
                "cost", i -> 2 + 6 * random.nextDouble())),
        table(
            sites * WEEKS,
            Map.of(
                "site",
                i -> "s" + i % sites,
                "week",
                i -> 1.0 + Math.floorDiv(i, sites),
                "hours",
                i -> hours)));
  }

  private static DataTable table(int rows, Map<String, IntFunction<Object>> columns) {
    return new ComputedTable(
        rows,
        columns.entrySet().stream()
            .sorted(Map.Entry.comparingByKey())
            .map(
                column ->
                    ComputedTable.Content.of(
                        column.getKey(),
                        IntStream.range(0, rows).mapToObj(column.getValue()).toList()))
            .toList());
  }

  private static void growth(String name, int sites, boolean sparse) {
    List<Tables> tables = List.of(tables(ROWS / 10, sites, sparse), tables(ROWS, sites, sparse));
    double[] seconds = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
    double[] bytes = seconds.clone();
    for (int round = 0; round < 2 * ROUNDS; round++) {
      int k = round % 2;
      long allocated = THREADS.getCurrentThreadAllocatedBytes();
      long began = THREADS.getCurrentThreadCpuTime();
      READER.read(REQUEST, tables.get(k)).openUnplanned().close();
      seconds[k] = Math.min(seconds[k], (THREADS.getCurrentThreadCpuTime() - began) / 1e9);
      bytes[k] =
          Math.min(bytes[k], (double) (THREADS.getCurrentThreadAllocatedBytes() - allocated));
    }
    System.out.printf(
        "%s: %,d rows %.3f s of processor time and %.0f MB allocated, %,d rows %.3f s and %.0f MB; ratios %.1f and %.1f%n",
        name,
        ROWS / 10,
        seconds[0],
        bytes[0] / 1e6,
        ROWS,
        seconds[1],
        bytes[1] / 1e6,
        seconds[1] / seconds[0],
        bytes[1] / bytes[0]);
  }

  private static void solve() {
    Tables tables = tables(ROWS, 20, false);
    long began = THREADS.getCurrentThreadCpuTime();
    READER.read(REQUEST, tables).openUnplanned().close();
    long compiled = THREADS.getCurrentThreadCpuTime();
    try (OpenProblem problem = READER.read(REQUEST, tables).open()) {
      long opened = THREADS.getCurrentThreadCpuTime();
      Result result = problem.solve(Monitor.NONE).result();
      double solving = (THREADS.getCurrentThreadCpuTime() - opened) / 1e9;
      System.out.printf(
          "%,d rows: compiled in %.2f s of processor time, and %s after %.1f s on the solving thread; ratio %.3f%n",
          ROWS,
          (compiled - began) / 1e9,
          result.status(),
          solving,
          (compiled - began) / 1e9 / solving);
    }
  }
}
