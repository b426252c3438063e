package dev.switchback.bench.comparison;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.switchback.linalg.Matrix;
import dev.switchback.method.Status;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Memory;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.SizeLimits;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Result;
import dev.switchback.solve.Solver;
import java.util.List;

/** Switchback as a worker runs it, from the JSON on. Copying the data in is timed too. */
record Ours(List<Sample> samples) implements Datasets {
  static final String NAME = "Switchback";

  static TimedSolver<Workload> solver(double gap) {
    return new TimedSolver<>(NAME, workload -> () -> solve(workload, gap));
  }

  private static Answer solve(Workload workload, double gap) {
    byte[] json = "{%s, \"relativeGap\": %s}".formatted(workload.fields(), gap).getBytes(UTF_8);
    ProblemReader reader = new ProblemReader(SizeLimits.DEFAULT);
    try (OpenProblem problem = reader.read(json, new Ours(workload.samples())).open()) {
      Result result = Solver.solve(problem.plan(), Monitor.NONE).result();
      return new Answer(
          result::x,
          result.status() == Status.OPTIMAL,
          result.objective(),
          result.lowerBound(),
          result.status() + ", " + result.iterations() + " steps");
    }
  }

  @Override
  public MatrixSource matrix(MatrixQuery query) {
    Sample sample = samples.get(Integer.parseInt(query.dataset()));
    return new Rows(sample, sample.rows(), sample.columns(), null, Memory.NONE);
  }

  @Override
  public ColumnSource column(ColumnQuery query) {
    Sample sample = samples.get(Integer.parseInt(query.dataset()));
    return new Targets(sample.rows(), null, sample.targets().clone());
  }

  private record Rows(Sample sample, int rows, int columns, List<String> names, Memory memory)
      implements MatrixSource {
    @Override
    public Lease open() {
      return new Copy(sample.matrix());
    }
  }

  private record Copy(Matrix matrix) implements Lease {
    @Override
    public void close() {
      matrix.close();
    }
  }

  private record Targets(int rows, List<String> levels, double[] read) implements ColumnSource {}
}
