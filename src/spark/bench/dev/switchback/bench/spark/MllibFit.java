package dev.switchback.bench.spark;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.SparkSession;
import scala.Tuple2;

/**
 * Times MLlib's logistic regression to an objective. Its arguments are a folder and that objective.
 * A first fit finds the iteration that reaches it, so that the timed one stops there, on warm
 * executors. Both read the files.
 */
public final class MllibFit {
  private static final int PROBES = 16;

  private MllibFit() {}

  public static void main(String[] arguments) throws IOException {
    double target = Double.parseDouble(arguments[1]);
    try (SparkSession spark = SparkSession.builder().getOrCreate()) {
      double[] history = fit(spark, arguments[0], 100, 1e-8);
      int needed = (int) Arrays.stream(history).takeWhile(objective -> objective > target).count();
      double used = processorSeconds(spark);
      long began = System.nanoTime();
      double[] timed = fit(spark, arguments[0], needed, 0);
      System.out.printf(
          Locale.ROOT,
          "MLlib %.1f %d %.10f %.1f%n",
          (System.nanoTime() - began) / 1e9,
          timed.length - 1,
          timed[timed.length - 1],
          processorSeconds(spark) - used);
    }
  }

  /** What the driver and the executors have used so far. So many tasks reach every executor. */
  private static double processorSeconds(SparkSession spark) {
    List<Tuple2<Long, Double>> reports =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(Collections.nCopies(PROBES, 0), PROBES)
            .map(unused -> new Tuple2<>(ProcessHandle.current().pid(), ownProcessorSeconds()))
            .collect();
    Map<Long, Double> byProcess = new HashMap<>();
    reports.forEach(report -> byProcess.merge(report._1(), report._2(), Math::max));
    return byProcess.values().stream().reduce(ownProcessorSeconds(), Double::sum);
  }

  private static double ownProcessorSeconds() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
  }

  /** The mean loss at the start, and after each iteration. */
  private static double[] fit(SparkSession spark, String folder, int iterations, double tolerance) {
    VectorAssembler features =
        new VectorAssembler()
            .setInputCols(ScaleData.FEATURES.toArray(String[]::new))
            .setOutputCol("features");
    LogisticRegressionModel model =
        new LogisticRegression()
            .setMaxIter(iterations)
            .setTol(tolerance)
            .fit(features.transform(spark.read().parquet(folder)));
    return model.summary().objectiveHistory();
  }
}
