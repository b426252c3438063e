package dev.switchback.bench.spark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/**
 * Writes the benchmark's seeded table as Parquet. Its arguments are pairs of a folder and a count
 * of rows.
 */
public final class ScaleData {
  static final List<String> FEATURES = IntStream.range(0, 50).mapToObj(j -> "x" + j).toList();

  private static final long ROWS_A_FILE = 250_000;

  private ScaleData() {}

  public static void main(String[] arguments) throws IOException {
    try (SparkSession spark = SparkSession.builder().getOrCreate()) {
      for (int k = 0; k < arguments.length; k += 2) {
        write(spark, arguments[k], Long.parseLong(arguments[k + 1]));
      }
    }
  }

  /**
   * Features with a common factor and unequal scales; heavy-tailed noise that grows with the first.
   */
  private static void write(SparkSession spark, String folder, long rows) {
    List<String> features = new ArrayList<>();
    for (int j = 0; j < FEATURES.size(); j++) {
      features.add(
          "%d * (randn(%d) + 0.5D * common) as x%d".formatted(1 + j % 5, 1000 * (j + 1), j));
    }
    String signal =
        IntStream.range(0, FEATURES.size())
            .mapToObj(j -> "(%sD * x%d)".formatted(0.3 * Math.cos(j) / (1 + j % 5), j))
            .collect(Collectors.joining(" + "));
    spark
        .range(0, rows, 1, (int) Math.max(2, rows / ROWS_A_FILE))
        .selectExpr("randn(100000) as common")
        .selectExpr(features.toArray(String[]::new))
        .selectExpr("*", signal + " as signal")
        .selectExpr(
            "*",
            "signal + (1 + 0.2D * abs(x0)) * randn(200000) / (0.2D + rand(300000)) as y",
            "if(rand(400000) * (1 + exp(-signal)) < 1, 1D, 0D) as label")
        .drop("signal")
        .write()
        .option("compression", "none")
        .option("parquet.enable.dictionary", false)
        .option("parquet.block.size", 32 << 20)
        .parquet(folder);
  }
}
