package dev.switchback.method.newton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.function.Draw;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.LossRows;
import dev.switchback.function.PlacedTerm;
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
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.blas.NativeBufferPool;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.newton.dual.DualProgram;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DualNewtonTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  private static final List<ConicLoss> LOSSES =
      List.of(
          new SquaredLoss(),
          new EntropyLoss(),
          new NegativeLogLoss(),
          new ExponentialLoss(),
          new PowerLoss(1.5),
          new PowerLoss(3),
          new PowerLoss(0.4),
          new PowerLoss(-1));

  private static Term separable(ConicLoss loss, double[] offsets, double[] weights) {
    return new RowTerm(
        new LossRows(SparseMatrix.identity(offsets.length), offsets, loss), Reduction.SUM, weights);
  }

  @Test
  void eachInverseDerivativeUndoesItsDerivative() {
    for (ConicLoss loss : LOSSES) {
      for (double r : new double[] {-3, -0.1, 1e-3, 0.7, 20}) {
        if (r > 0 || !loss.nonNegativeDomain()) {
          assertThat(loss.inverseDerivative(loss.derivative(r)))
              .as("%s at %s", loss, r)
              .isCloseTo(r, within(1e-12));
        }
      }
    }
  }

  /** x meets the optimality conditions: each row and bound binds, or has no multiplier. */
  private static Program planted(ConicLoss loss, double[] x, int m, Draw draw) {
    int n = x.length;
    double[] offsets = Arrays.stream(x).map(each -> each - draw.decades(0.4)).toArray();
    Term losses = separable(loss, offsets, draw.positive(n, 0.5, 0));
    double[] costs = new double[n];
    losses.evaluate(x, -1, costs);
    double[][] a = draw.normalRows(m, n);
    double[] lower = new double[m];
    double[] upper = new double[m];
    for (int i = 0; i < m; i++) {
      Vectors.scale(draw.decades(2), a[i]);
      double size = Vectors.norm(a[i]) / Math.sqrt(n);
      double value = Vectors.dot(a[i], x);
      int kind = draw.random.nextInt(5);
      lower[i] = kind < 2 ? value : kind == 2 ? -INF : value - size;
      upper[i] = kind == 1 ? INF : kind == 4 ? value + size : value;
      Vectors.addScaled((kind == 4 ? 0 : kind == 1 ? 0.1 : -0.1) / size, a[i], costs);
    }
    Box box = Box.free(n);
    for (int j = 0; j < n; j++) {
      int kind = draw.random.nextInt(8);
      box.lower()[j] = kind == 0 ? x[j] : x[j] - 5;
      box.upper()[j] = kind == 1 ? x[j] : x[j] + 5;
      costs[j] += kind == 0 ? draw.random.nextDouble() : kind == 1 ? -draw.random.nextDouble() : 0;
    }
    Term objective = new SumTerm(List.of(losses, new LinearTerm(costs, 3)));
    return new Program(
        new PlacedTerm(objective, draw.decades(6), Selection.all(n)),
        List.of(new LinearConstraint("rows", draw.matrix(a), Selection.all(n), lower, upper)),
        box);
  }

  @Test
  void everyLossReachesAPlantedOptimum() {
    long before = NativeBufferPool.takenBytes();
    for (int seed = 0; seed < Integer.getInteger("dual.seeds", 32); seed++) {
      try (Draw draw = new Draw(seed)) {
        ConicLoss loss = LOSSES.get(seed % LOSSES.size());
        double[] x = draw.normal(seed % 7 == 0 ? 9000 : 300, 1);
        Program program = planted(loss, x, draw.random.nextInt(1, 25), draw);
        assertThat(DualProgram.of(program)).isNotNull();
        double[] start = new double[x.length];
        program.domain().project(start);
        double optimum = program.objective().value(x);
        NewtonPathTest.Outcome found = NewtonPathTest.solve(program, start);
        assertThat(found.status()).as("%s, seed %s", loss, seed).isEqualTo(Status.OPTIMAL);
        assertThat(found.objective()).isCloseTo(optimum, within(1e-6 * Math.abs(optimum)));
        assertThat(found.bound()).isLessThanOrEqualTo(optimum + 1e-12 * Math.abs(optimum));
        assertThat(found.x()).containsExactly(x, within(1e-3));
      }
    }
    assertThat(NativeBufferPool.takenBytes()).isLessThanOrEqualTo(before);
  }

  @Test
  void waterFillsToOneLevelAndLeavesHigherFloorsExactlyDry() {
    int n = 400;
    double[] floors = IntStream.range(0, n).mapToDouble(j -> (j + 0.5) / n).toArray();
    double level = 0.6;
    double[] depths = Arrays.stream(floors).map(floor -> Math.max(0, level - floor)).toArray();
    Vectors.scale(-1, floors);
    Simplex water = new Simplex(n, Vectors.sum(depths));
    Program program = new Program(separable(new NegativeLogLoss(), floors, null), List.of(), water);
    NewtonPathTest.Outcome found =
        NewtonPathTest.solve(program, Vectors.filled(n, water.total() / n));
    assertThat(found.status()).isEqualTo(Status.OPTIMAL);
    assertThat(found.x()).containsExactly(depths, within(1e-9));
    assertThat(Arrays.copyOfRange(found.x(), (int) (level * n), n)).containsOnly(0);
  }

  @Test
  void anInfeasibleProgramGivesWay() {
    int n = 300;
    try (Draw draw = new Draw(1)) {
      Matrix mean = draw.dense(new double[][] {draw.random.doubles(n).toArray()});
      double[] beyond = {1.5};
      Program program =
          new Program(
              separable(new EntropyLoss(), new double[n], null),
              List.of(new LinearConstraint("mean", mean, Selection.all(n), beyond, beyond)),
              new Simplex(n, 1));
      assertThat(NewtonPathTest.solve(program, Vectors.filled(n, 1.0 / n)).status())
          .isEqualTo(Status.NUMERICAL_ERROR);
    }
  }
}
