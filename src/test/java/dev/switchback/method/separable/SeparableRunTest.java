package dev.switchback.method.separable;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.LossRows;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.function.loss.EntropyLoss;
import dev.switchback.function.loss.ExponentialLoss;
import dev.switchback.function.loss.NegativeLogLoss;
import dev.switchback.function.loss.PowerLoss;
import dev.switchback.function.loss.SoftplusLoss;
import dev.switchback.function.structure.Cone;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.engine.Task;
import dev.switchback.method.level.Data;
import dev.switchback.method.level.ScaledSeries;
import dev.switchback.solve.MethodType;
import dev.switchback.verify.Verifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SeparableRunTest {
  private static final int PROBLEMS = Integer.getInteger("planted", 200);
  private static final int N = 30;
  private static final List<ConicLoss> LOSSES =
      List.of(
          new NegativeLogLoss(),
          new EntropyLoss(),
          new ExponentialLoss(),
          new SoftplusLoss(),
          new SquaredLoss(),
          new PowerLoss(-1),
          new PowerLoss(0.5),
          new PowerLoss(1.2),
          new PowerLoss(1.5),
          new PowerLoss(3));

  /** The linear cost makes a random point, with random multipliers, meet the KKT conditions. */
  private static final class Planted {
    final Data data;
    final double unit;
    final double worth;
    final double[] x;
    final double[] gradient = new double[N];
    final List<Term> terms = new ArrayList<>();
    final List<Constraint> constraints = new ArrayList<>();
    final Program program;

    Planted(Data data, ConicLoss loss) {
      this.data = data;
      unit = data.decades(3);
      worth = data.decades(4);
      x = data.normal(N);
      Vectors.scale(unit, x);
      addLosses(loss, data.chance(0.5));
      addLosses(LOSSES.get(data.random.nextInt(LOSSES.size())), false);
      addRows();
      if (data.chance(0.4)) {
        addCone(data.random.nextInt(3, 7));
      }
      Box box = box();
      Vectors.scale(-1, gradient);
      terms.add(new LinearTerm(gradient, 0));
      program = new Program(new SumTerm(terms), constraints, box);
    }

    private double[][] rows(int count) {
      double[][] a = data.normal(count, N);
      Arrays.stream(a).forEach(row -> Vectors.scale(1 / unit, row));
      return a;
    }

    private void addLosses(ConicLoss loss, boolean ofRows) {
      double[][] a = ofRows ? rows(2 * N) : new double[N][N];
      double[] offsets = new double[a.length];
      double[] weights = data.random.doubles(a.length, 0.1 * worth, 3 * worth).toArray();
      for (int i = 0; i < a.length; i++) {
        if (!ofRows) {
          a[i][i] = data.random.nextInt(4) == 0 ? -1 / unit : 1 / unit;
        }
        double r = data.random.nextGaussian();
        r = loss.nonNegativeDomain() ? Math.exp(r) : r;
        offsets[i] = Vectors.dot(a[i], x) - r;
        Vectors.addScaled(weights[i] * loss.derivative(r), a[i], gradient);
      }
      Matrix matrix = ofRows ? data.matrix(a) : diagonal(a);
      terms.add(new RowTerm(new LossRows(matrix, offsets, loss), Reduction.SUM, weights));
    }

    private static Matrix diagonal(double[][] a) {
      int[] places = IntStream.range(0, N).toArray();
      double[] values = Arrays.stream(places).mapToDouble(j -> a[j][j]).toArray();
      return SparseMatrix.ofTriplets(N, N, places, places, values);
    }

    /** Three equations, three rows that bind above, and three that are slack. */
    private void addRows() {
      double[][] a = rows(9);
      double[] upper = Data.times(a, x);
      double[] lower = upper.clone();
      for (int i = 0; i < a.length; i++) {
        lower[i] -= i < 3 ? 0 : data.chance(0.5) ? 2 : Data.INF;
        upper[i] += i < 6 ? 0 : 1;
        Vectors.addScaled(i < 6 ? worth * data.random.nextDouble() : 0, a[i], gradient);
      }
      constraints.add(data.linear(a, lower, upper));
    }

    /** r = (‖v‖, v) with the multiplier (‖v‖, −v), and for a rotated cone their reflections. */
    private void addCone(int size) {
      double[][] a = rows(size);
      double[] r = data.normal(size);
      r[0] = Vectors.norm(Arrays.copyOfRange(r, 1, size));
      double[] z = r.clone();
      Vectors.scale(-1, z);
      z[0] = r[0];
      boolean rotated = data.chance(0.5);
      for (double[] v : rotated ? List.of(r, z) : List.<double[]>of()) {
        double sum = (v[0] + v[1]) / Math.sqrt(2);
        v[1] = (v[0] - v[1]) / Math.sqrt(2);
        v[0] = sum;
      }
      double[] offsets = Data.times(a, x);
      Vectors.addScaled(-1, r, offsets);
      IntStream.range(0, size).forEach(i -> Vectors.addScaled(-worth * z[i], a[i], gradient));
      Cone cone = rotated ? Cone.rotated(size) : Cone.secondOrder(size);
      constraints.add(new ConeConstraint("cone", data.matrix(a), Selection.all(N), offsets, cone));
    }

    private Box box() {
      double[] lower = new double[N];
      double[] upper = new double[N];
      for (int j = 0; j < N; j++) {
        int kind = data.random.nextInt(5);
        lower[j] = x[j] - unit * (kind == 0 ? 0 : kind < 3 ? 1 : Data.INF);
        upper[j] = x[j] + unit * (kind == 1 ? 0 : kind < 4 ? 2 : Data.INF);
        gradient[j] += worth / unit * (kind == 0 ? -1 : kind == 1 ? 1 : 0);
      }
      return new Box(lower, upper);
    }
  }

  @Test
  void itProvesNearlyAllPlantedOptima() {
    List<Integer> unsolved = new ArrayList<>();
    for (int seed = 0; seed < PROBLEMS; seed++) {
      try (Data data = new Data(seed)) {
        Planted planted = new Planted(data, LOSSES.get(seed % LOSSES.size()));
        Verifier verifier = new Verifier(planted.program, Tolerance.DEFAULT);
        double[] start = new double[N];
        planted.program.domain().project(start);
        Task task = new Task(verifier, start, () -> false, (heap, offHeap) -> true);
        try (SeparableRun run = new SeparableRun(task, Data.INF)) {
          while (run.verdict() == null) {
            run.step();
          }
          double optimum = planted.program.objective().value(planted.x);
          if (run.verdict() == Status.OPTIMAL) {
            assertThat(planted.program.objective().value(run.point()))
                .as("seed " + seed)
                .isCloseTo(optimum, within(2e-6 * Math.abs(optimum)));
          } else {
            unsolved.add(seed);
          }
        }
      }
    }
    assertThat(unsolved).hasSizeLessThanOrEqualTo(PROBLEMS / 50);
  }

  @Test
  void aConflictGoesOnToTheEmbedding() {
    int n = 600;
    try (Data data = new Data(0)) {
      double[] total = {n + 1};
      Program program =
          new Program(
              new SumTerm(
                  List.of(
                      Data.penalty(n, new EntropyLoss(), 1), Data.penalty(n, new PowerLoss(3), 1))),
              List.of(data.linear(new double[][] {Vectors.filled(n, 1)}, total, total)),
              new Box(new double[n], Vectors.filled(n, 1)));
      assertThat(new SeparableRoute().candidate(program)).isNotNull();
      assertThat(ScaledSeries.solve(program, MethodType.INTERIOR).status())
          .isEqualTo(Status.INFEASIBLE);
    }
  }
}
