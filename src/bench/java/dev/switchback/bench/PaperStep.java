package dev.switchback.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.switchback.linalg.NativeAlgebra;
import dev.switchback.linalg.Vectors;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.SizeLimits;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.PaperExperiment;
import dev.switchback.solve.Planner;
import dev.switchback.solve.Result;
import dev.switchback.solve.Solver;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * A step on the paper's problem at 1/ε = 32, beside bare calls of {@code cblas_dgemv}. A step's
 * time is that of a whole solve, with its set-up, certificate and trace, over the number of steps.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 7, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class PaperStep {
  private static final PaperExperiment EXPERIMENT = PaperExperiment.of(0, 1);

  /** The problem, loaded. */
  @State(Scope.Thread)
  public static class Loaded {
    @Param({"2", "6", "3", "7"})
    public int algorithm;

    private OpenProblem opened;

    @Setup
    public void load() {
      byte[] json = EXPERIMENT.json(algorithm, 32).getBytes(UTF_8);
      opened = new ProblemReader(SizeLimits.DEFAULT).read(json, Datasets.NONE).open();
    }
  }

  /** The matrices and vectors in native memory, so that a call copies nothing. */
  @State(Scope.Thread)
  public static class Bare {
    private final INDArray[] held = new INDArray[4];
    private DoublePointer rows;
    private DoublePointer points;
    private DoublePointer wide;
    private DoublePointer tall;

    @Setup
    public void load() {
      // This gives BLAS the settings that it has in the service.
      NativeAlgebra.warmUp();
      rows = hold(0, EXPERIMENT.rows());
      points = hold(1, EXPERIMENT.points());
      wide = hold(2, new double[][] {Vectors.filled(500, 0.04)});
      tall = hold(3, new double[][] {Vectors.filled(500, 0.01), Vectors.filled(500, 0)});
    }

    private DoublePointer hold(int slot, double[][] numbers) {
      held[slot] = Nd4j.createFromArray(numbers);
      return new DoublePointer(held[slot].data().addressPointer());
    }
  }

  @Benchmark
  public Result solve(Loaded loaded) {
    return Solver.solve(Planner.plan(loaded.opened.problem()), Monitor.NONE).result();
  }

  @Benchmark
  public void constraintProduct(Bare bare) {
    gemv(openblas_nolapack.CblasNoTrans, 200, bare.rows, bare.wide, bare.tall);
  }

  @Benchmark
  public void productiveProducts(Bare bare) {
    constraintProduct(bare);
    gemv(openblas_nolapack.CblasNoTrans, 100, bare.points, bare.wide, bare.tall);
    gemv(openblas_nolapack.CblasTrans, 100, bare.points, bare.wide, bare.tall);
  }

  private static void gemv(
      int form, int rows, DoublePointer a, DoublePointer in, DoublePointer out) {
    openblas_nolapack.cblas_dgemv(
        openblas_nolapack.CblasRowMajor, form, rows, 500, 1, a, 500, in, 1, 0, out, 1);
  }

  public static void main(String[] arguments) throws RunnerException {
    OptionsBuilder options = new OptionsBuilder();
    options.include(Pattern.quote(PaperStep.class.getName())).verbosity(VerboseMode.SILENT);
    Map<String, Double> micros = new HashMap<>();
    for (RunResult run : new Runner(options.shouldFailOnError(true).build()).run()) {
      String algorithm = run.getParams().getParam("algorithm");
      micros.put(
          algorithm == null ? run.getPrimaryResult().getLabel() : algorithm,
          run.getPrimaryResult().getStatistics().getPercentile(50));
    }
    double product = micros.get("constraintProduct");
    double productive = micros.get("productiveProducts");
    System.out.printf(
        Locale.ROOT,
        "Bare: Ax %.2f µs; with the objective's two products %.2f µs%n",
        product,
        productive);
    System.out.println(
        "| Algorithm | Steps | Productive | A step, µs | ÷ its bare BLAS calls | ÷ one bare Ax |");
    System.out.println("|--:|--:|--:|--:|--:|--:|");
    for (int algorithm : new int[] {2, 6, 3, 7}) {
      Loaded loaded = new Loaded();
      loaded.algorithm = algorithm;
      loaded.load();
      Result result = new PaperStep().solve(loaded);
      double step = micros.get(String.valueOf(algorithm)) / result.iterations();
      double share = (double) result.productiveSteps() / result.iterations();
      System.out.printf(
          Locale.ROOT,
          "| %d | %,d | %,d | %.2f | %.2f | %.2f |%n",
          algorithm,
          result.iterations(),
          result.productiveSteps(),
          step,
          step / ((1 - share) * product + share * productive),
          step / product);
    }
  }
}
