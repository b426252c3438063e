package dev.switchback.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.LossRows;
import dev.switchback.function.NormTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.Term;
import dev.switchback.function.structure.Cone;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.level.Data;
import dev.switchback.method.level.ScaledSeries;
import dev.switchback.solve.Accuracy;
import dev.switchback.solve.Limits;
import dev.switchback.solve.MethodSettings;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Planner;
import dev.switchback.solve.Problem;
import dev.switchback.solve.ReferenceSettings;
import dev.switchback.solve.Result;
import dev.switchback.solve.Solver;
import dev.switchback.verify.duality.Multipliers;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the default tolerances allow, what those of users do, and what a bound reports. */
class ToleranceTest {
  private static Result solve(Program program) {
    return ScaledSeries.solve(program, MethodType.LEVEL);
  }

  /** x₁ − x₂ ≤ bound, in a problem whose only other length is the unit. Far points earn nothing. */
  @ParameterizedTest
  @CsvSource({
    // unit, bound, x₁, x₂, feasible
    "1, 1, 1.0000009, 0, true",
    "1, 1, 1.0000011, 0, false",
    "1e-8, 1e-8, 1.0000019e-8, 0, true",
    "1e-8, 1e-8, 1.0000021e-8, 0, false",
    "1e6, 1e6, 1000000.0000011, 0, false",
    "1e12, 1e12, 1000000000000.005, 0, true",
    "1e12, 1e12, 1000000000000.01, 0, false",
    "1e-3, 0, 0.9e-9, 0, true",
    "1e-3, 0, 1.1e-9, 0, false",
    "1, 1, 1.0000000000000004e16, 1e16, false"
  })
  void aRowMayBeViolatedBySixDigitsOfItsSize(
      double unit, double bound, double first, double second, boolean feasible) {
    try (Data data = new Data(0)) {
      Constraint row =
          data.linear(new double[][] {{1, -1}}, new double[] {-Data.INF}, new double[] {bound});
      Constraint length =
          data.linear(new double[][] {{0, -1}}, new double[] {-Data.INF}, new double[] {unit});
      Program program =
          new Program(new LinearTerm(new double[] {1, 1}, 0), List.of(row, length), Box.free(2));
      assertThat(
              new Verifier(program, Tolerance.DEFAULT)
                  .measure(new double[] {first, second})
                  .feasible())
          .isEqualTo(feasible);
    }
  }

  /** 2·cap·1 ≥ x², whose entries have different units. */
  @ParameterizedTest
  @CsvSource({"1.0000001, true", "1.0001, false"})
  void soMayACone(double share, boolean feasible) {
    try (Data data = new Data(0)) {
      Matrix matrix = data.matrix(new double[] {0}, new double[] {0}, new double[] {1});
      Constraint cone =
          new ConeConstraint(
              "cap", matrix, Selection.all(1), new double[] {-0.5e-8, -1, 0}, Cone.rotated(3));
      Program program =
          new Program(new LinearTerm(new double[] {-1}, 0), List.of(cone), Box.free(1));
      assertThat(
              new Verifier(program, Tolerance.DEFAULT)
                  .measure(new double[] {1e-4 * share})
                  .feasible())
          .isEqualTo(feasible);
    }
  }

  /** min x₁ with x₂ ≤ 0 and x₁ ≥ least, under a gap of 0.5 or 1% and a violation of 0.25. */
  @ParameterizedTest
  @CsvSource({
    "10, 0.25, 9.51, true",
    "10, 0.26, 9.51, false",
    "10, 0, 9.49, false",
    "1000, 0, 990.01, true",
    "1000, 0, 989, false",
    "10, 0, -Infinity, false",
    "NaN, 0, 9.51, false",
    "10, NaN, 9.51, false",
    "9, 0, 9.51, false"
  })
  void aUsersTolerancesAreInTheProblemsUnits(
      double objective, double violation, double least, boolean optimal) {
    try (Data data = new Data(0)) {
      Constraint row =
          data.linear(new double[][] {{0, 1}}, new double[] {-Data.INF}, new double[1]);
      Box box = new Box(new double[] {least, -Data.INF}, Vectors.filled(2, Data.INF));
      Verifier verifier =
          new Verifier(
              new Program(new LinearTerm(new double[] {1, 0}, 0), List.of(row), box),
              new Tolerance(0.5, 0.01, 0.25));
      double[] x = {objective, violation};
      assertThat(
              verifier.offer(verifier.measure(x), PlantedProgram.dual(x, 1, 0)).status()
                  == Status.OPTIMAL)
          .isEqualTo(optimal);
    }
  }

  /** min 1001 − 1000·x with x ≤ 1, where a violation within tolerance gains 0.1%. */
  @Test
  void anObjectiveThatWasBoughtWithViolationIsNotOptimal() {
    try (Data data = new Data(0)) {
      Constraint row =
          data.linear(new double[][] {{1}}, new double[] {-Data.INF}, new double[] {1});
      Verifier verifier =
          new Verifier(
              new Program(new LinearTerm(new double[] {-1000}, 1001), List.of(row), Box.free(1)),
              Tolerance.DEFAULT);
      double[] x = {1 + 9e-7};
      Assessment found = verifier.offer(verifier.measure(x), PlantedProgram.dual(x, 1, 1000));
      assertThat(found.point().feasible()).isTrue();
      assertThat(found.status()).isNull();
      assertThat(found.shortfall()).isEqualTo(Assessment.Shortfall.VIOLATION);
    }
  }

  /** Exact fits, and homogeneous functions whose minimum is the origin, from a start elsewhere. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-8, 1, 1e8})
  void anOptimumOfZeroEnds(double unit) {
    for (int seed = 0; seed < 24; seed++) {
      try (Data data = new Data(seed)) {
        int n = 2 + seed % 7;
        double[][] a = data.normal(8 * n, n);
        double[] truth = seed % 8 < 4 ? data.normal(n) : new double[n];
        Vectors.scale(unit, truth);
        double[] b = Data.times(a, truth);
        Term objective =
            switch (seed % 4) {
              case 0 -> data.rows(a, b, new SquaredLoss(), Reduction.MEAN);
              case 1 -> data.rows(a, b, KinkedLoss.ABSOLUTE, Reduction.SUM);
              case 2 -> data.rows(a, b, KinkedLoss.AFFINE, Reduction.cvar(0.7));
              default -> NormTerm.of(data.matrix(a), b, 2);
            };
        double[] start = data.normal(n);
        Vectors.scale(unit, start);
        Problem problem =
            new Problem(
                new Program(objective, List.of(), Box.free(n)),
                null,
                MethodSettings.DEFAULT,
                ReferenceSettings.AUTO,
                Accuracy.DEFAULT,
                start,
                new Limits(300, 3000));
        Result result = Solver.solve(Planner.plan(problem), Monitor.NONE).result();
        assertThat(result.status()).as("seed %d", seed).isEqualTo(Status.OPTIMAL);
        assertThat(Vectors.distance(result.x(), truth)).as("seed %d", seed).isLessThan(1e-9 * unit);
        assertThat(result.gap()).isLessThanOrEqualTo(result.method().epsilon());
      }
    }
  }

  /** x₁ − log x₁ + x₂ − log x₂ is least at (1, 1). A huge derivative at the edge excuses no gap. */
  @Test
  void aPointAtTheEdgeOfALogarithmEarnsNoWiderGap() {
    double[] least = new double[2];
    Term logs =
        new RowTerm(
            LossRows.negativeLog(SparseMatrix.identity(2), new double[2], least),
            Reduction.SUM,
            null);
    Box box = new Box(new double[2], Vectors.filled(2, 5));
    Verifier verifier =
        new Verifier(
            new Program(Data.sum(logs, new LinearTerm(new double[] {1, 1}, 0)), List.of(), box),
            Tolerance.DEFAULT);
    Measurement edge = verifier.measure(new double[] {1e-20, 1});
    Assessment found =
        verifier.offer(edge, new Multipliers(new double[] {1, 1}, 1, List.of(), List.of()));
    assertThat(found.lowerBound()).isCloseTo(2, within(1e-12));
    assertThat(found.status()).isNull();
  }

  /** The residuals are a billionth of the data, and still get their digits. */
  @Test
  void aSmallOptimumIsNotTakenForZero() {
    try (Data data = new Data(0)) {
      double[][] a = {{1}, {1}, {1}};
      double[] b = {1.7e9, 1.7e9 + 1, 1.7e9 + 5};
      Result result =
          solve(
              new Program(
                  data.rows(a, b, new SquaredLoss(), Reduction.SUM), List.of(), Box.free(1)));
      assertThat(result.objective()).isCloseTo(14, withinPercentage(0.01));
    }
  }

  /** min 2x − 3y + |z − 1| on [0, 4]³. */
  @Test
  void boundsHaveMultipliersSignedLikeRows() {
    try (Data data = new Data(0)) {
      Box below = new Box(new double[] {-Data.INF}, new double[] {1});
      assertThat(
              solve(new Program(new LinearTerm(new double[] {-2}, 0), List.of(), below))
                  .domainMultipliers())
          .containsExactly(2);
      Term kink =
          data.rows(
              new double[][] {{0, 0, 1}}, new double[] {1}, KinkedLoss.ABSOLUTE, Reduction.SUM);
      Term objective = Data.sum(new LinearTerm(new double[] {2, -3, 0}, 0), kink);
      assertThat(
              solve(new Program(objective, List.of(), new Box(new double[3], Vectors.filled(3, 4))))
                  .domainMultipliers())
          .containsExactly(new double[] {-2, 3, 0}, within(1e-4));
      assertThat(
              solve(
                      new Program(
                          new LinearTerm(new double[] {2, 5, 3}, 0), List.of(), new Simplex(3, 1)))
                  .domainMultipliers())
          .containsExactly(new double[] {0, -3, -1}, within(1e-4));
    }
  }

  /** min x with 2x ≥ 6: a multiplier that is too small is made up by the row itself. */
  @Test
  void aRowWithOneEntryCountsAsABound() {
    try (Data data = new Data(0)) {
      Constraint row = data.linear(new double[][] {{2}}, new double[] {6}, new double[] {Data.INF});
      Verifier verifier =
          new Verifier(
              new Program(new LinearTerm(new double[] {1}, 0), List.of(row), Box.free(1)),
              Tolerance.DEFAULT);
      Measurement point = verifier.measure(new double[] {3});
      assertThat(verifier.offer(point, PlantedProgram.dual(point.x(), 1, -0.4)).conclusive())
          .isTrue();
      assertThat(verifier.bound(point).region()).isNull();
      assertThat(verifier.bound(point).multipliers()[0][0]).isCloseTo(-0.5, within(1e-15));
    }
  }

  /** min x + y with x + y ≥ 2, where the multiplier's error decides the scope. */
  @ParameterizedTest
  @CsvSource({
    "1e-13, OPTIMAL, NONE, true",
    "1e-10, OPTIMAL, GRADIENT, false",
    "1e-7, , GRADIENT, false"
  })
  void aLeftoverGradientIsForgivenOrChargedToARadius(
      double error, Status status, Assessment.Shortfall shortfall, boolean global) {
    try (Data data = new Data(0)) {
      Constraint row =
          data.linear(new double[][] {{1, 1}}, new double[] {2}, new double[] {Data.INF});
      Verifier verifier =
          new Verifier(
              new Program(new LinearTerm(new double[] {1, 1}, 0), List.of(row), Box.free(2)),
              Tolerance.DEFAULT);
      Measurement point = verifier.measure(new double[] {1, 1});
      Assessment found = verifier.offer(point, PlantedProgram.dual(point.x(), 1, error - 1));
      Bound bound = verifier.bound(point);
      assertThat(found.status()).isEqualTo(status);
      assertThat(found.shortfall()).isEqualTo(shortfall);
      assertThat(bound.region() == null).isEqualTo(global);
      if (!global) {
        assertThat(bound.value())
            .isCloseTo(2 - error * Math.sqrt(2) * bound.region().radius(), within(1e-9));
      }
    }
  }
}
