package dev.switchback.bench.comparison;

import dev.switchback.Synthetic;
import java.util.List;
import java.util.Random;

/** The problems of the benchmark, and the solvers that take each. */
final class BenchmarkCases {
  static final String QUANTILE = "quantile";
  static final String QUANTILE_TENTH = "quantile-tenth";

  /** It runs only when it is named, since it shows a limit and may well reach the cap. */
  static final String COVERING = "covering";

  private BenchmarkCases() {}

  /** Workloads draw on the generator when they are asked for. */
  static List<BenchmarkCase<?>> all(Random random) {
    Synthetic tables = new Synthetic(random);
    return List.of(
        BenchmarkCase.linear(
            "deviations",
            "Least absolute deviations, %,d × 50",
            rows -> new Deviations(Sample.of(tables.regression(rows, 50))),
            List.of(OrTools.GLOP_BARE.dual(), OrTools.PDLP.dual(), OjAlgo.DENSE.dual())),
        BenchmarkCase.linear(
            "chebyshev",
            "Chebyshev fit, %,d × 50",
            rows -> new Chebyshev(Sample.of(tables.regression(rows, 50))),
            List.of(OrTools.GLOP_BARE.dual(), OrTools.PDLP.primal(), OjAlgo.DENSE.dual())),
        BenchmarkCase.linear(
            "cvar",
            "CVaR portfolio, %,d × 100",
            rows -> new Portfolio(tables.market(rows, 100)),
            List.of(OrTools.GLOP_BARE.dual(), OrTools.PDLP.dual(), OjAlgo.DEFAULT.primal())),
        BenchmarkCase.linear(
            "alarms",
            "Hinge loss under a false-alarm cap, %,d × 50",
            rows -> new FalseAlarms(tables.classes(tables.features(rows, 50))),
            List.of(OrTools.GLOP_DUAL.dual(), OrTools.PDLP.dual(), OjAlgo.DENSE.dual())),
        new BenchmarkCase<Svm>(
            "svm",
            "Ridge SVM, %,d × 100",
            1e-4,
            20_000,
            rows -> new Svm(Sample.of(tables.classes(tables.normal(rows, 100))), 1e-3),
            List.of(Liblinear.within(1e-4), Liblinear.REFERENCE),
            List.of()),
        quantile(QUANTILE, 1_000_000, tables),
        quantile(QUANTILE_TENTH, 100_000, tables),
        new BenchmarkCase<Svm>(
            "sparse",
            "Sparse ridge SVM, %,d × 50,000",
            1e-3,
            100_000,
            rows -> new Svm(Sample.sparse(random, rows, 50_000, 50), 1e-4),
            List.of(Liblinear.within(1e-3), Liblinear.REFERENCE),
            List.of()),
        new BenchmarkCase<Lasso>(
            "lasso",
            "Lasso, %,d × 5,000",
            1e-4,
            1_000,
            rows -> new Lasso(tables.fewCauses(rows, 5_000)),
            List.of(OrTools.lasso(), LassoPeer.within(1e-4)),
            List.of()),
        new BenchmarkCase<Workload.Linear>(
            COVERING,
            "Sparse covering LP, %,d rows and twice as many variables",
            1e-6,
            500,
            rows -> Covering.of(random, rows, 2 * rows),
            List.of(OrTools.GLOP_DUAL.primal()),
            List.of()));
  }

  private static BenchmarkCase<Quantile> quantile(String key, int size, Synthetic tables) {
    return new BenchmarkCase<>(
        key,
        "Quantile regression, %,d × 100",
        1e-6,
        size,
        rows -> new Quantile(Sample.of(tables.regression(rows, 100))),
        List.of(Quantile.PRODUCTS),
        List.of());
  }
}
