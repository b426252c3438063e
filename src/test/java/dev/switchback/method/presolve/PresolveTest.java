package dev.switchback.method.presolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.LossRows;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.Term;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.level.Data;
import dev.switchback.method.reduction.Chain;
import dev.switchback.method.reduction.Faulty;
import dev.switchback.method.reduction.Runs;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.duality.DualMinorant;
import dev.switchback.verify.duality.Multipliers;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PresolveTest {
  private static final int N = 24;
  private static final int M = 16;

  /** Short rows of small whole numbers around an optimum, so that every rule finds work. */
  private static final class Planted {
    final double[] x;
    final double[][] a = new double[M][N];
    final double[] atLeast = new double[M];
    final double[] atMost = new double[M];
    final double[] costs = new double[N];
    final Box box = Box.free(N);
    final Term square;

    Planted(Data data) {
      Random random = data.random;
      x = random.ints(N, -3, 4).asDoubleStream().toArray();
      for (int j = 0; j < N; j++) {
        box.lower()[j] = x[j] - room(random);
        box.upper()[j] = x[j] + room(random);
        costs[j] = -multiplier(x[j], box.lower()[j], box.upper()[j], random);
      }
      for (int i = 0; i < M; i++) {
        for (int k = random.nextInt(4); k >= 0; k--) {
          a[i][random.nextInt(N)] = random.nextInt(-3, 4);
        }
        double value = Vectors.dot(a[i], x);
        boolean equation = data.chance(0.4);
        atLeast[i] = value - (equation ? 0 : room(random));
        atMost[i] = value + (equation ? 0 : room(random));
        Vectors.addScaled(-multiplier(value, atLeast[i], atMost[i], random), a[i], costs);
      }
      Term distance =
          new RowTerm(
              new LossRows(SparseMatrix.identity(3), Arrays.copyOf(x, 3), new SquaredLoss()),
              Reduction.SUM,
              null);
      square = new PlacedTerm(distance, random.nextInt(2), Selection.of(N, 0, 1, 2));
    }

    private static double room(Random random) {
      return new double[] {0, 1, 4, Data.INF, Data.INF}[random.nextInt(5)];
    }

    private static double multiplier(double value, double lower, double upper, Random random) {
      return (value == upper ? random.nextInt(3) : 0) - (value == lower ? random.nextInt(3) : 0);
    }

    double optimum() {
      return Vectors.dot(costs, x);
    }

    /** Each row is a constraint of its own, as in a file. */
    Program program(Data data) {
      List<Constraint> rows =
          IntStream.range(0, M)
              .<Constraint>mapToObj(
                  i ->
                      data.linear(
                          new double[][] {a[i]},
                          new double[] {atLeast[i]},
                          new double[] {atMost[i]}))
              .toList();
      return new Program(Data.sum(new LinearTerm(costs, 0), square), rows, box);
    }
  }

  private static Presolve presolve(Program program) {
    return Presolve.of(program, Runs.task(program));
  }

  private static Measurement measure(Verifier verifier, double[] x) {
    verifier.program().domain().project(x);
    return verifier.measure(x);
  }

  @Test
  void evidenceMappedBackProvesTheSameBound() {
    int proved = 0;
    for (int seed = 0; seed < 300; seed++) {
      try (Data data = new Data(seed)) {
        Planted planted = new Planted(data);
        Program whole = planted.program(data);
        Presolve presolve = presolve(whole);
        Verifier small = Runs.solved(presolve.program());
        double[] x = presolve.invertPoint(small.best().x());
        Measurement point = new Verifier(whole, Tolerance.DEFAULT).measure(x);
        assertThat(point.objective()).as("seed " + seed).isCloseTo(planted.optimum(), within(1e-4));
        assertThat(point.violation()).as("seed " + seed).isLessThan(1e-5);
        assertThat(IntStream.range(0, N))
            .as("seed " + seed)
            .allMatch(
                j -> x[j] > planted.box.lower()[j] - 1e-5 && x[j] < planted.box.upper()[j] + 1e-5);
        Multipliers dual = small.bestMultipliers();
        if (dual != null && provesOptimum(presolve.program(), dual, planted.optimum())) {
          double bound = Runs.bound(whole, x, presolve.invert(dual));
          proved += Double.isFinite(bound) ? 1 : 0;
          if (!Double.isFinite(bound)) {
            // The two programs' scales differ, so a residual of 1e-13 may count as 0 in one alone.
            bound = Runs.bound(withFarBounds(whole, planted.box), x, presolve.invert(dual));
          }
          assertThat(bound).as("seed " + seed).isCloseTo(planted.optimum(), within(2e-4));
        }
      }
    }
    assertThat(proved).isGreaterThan(240);
  }

  private static Program withFarBounds(Program program, Box box) {
    return new Program(
        program.objective(),
        program.constraints(),
        new Box(
            Arrays.stream(box.lower()).map(bound -> Math.max(bound, -1e7)).toArray(),
            Arrays.stream(box.upper()).map(bound -> Math.min(bound, 1e7)).toArray()));
  }

  /** By the multipliers themselves, and not by the floor of a sum of squares. */
  private static boolean provesOptimum(Program program, Multipliers dual, double optimum) {
    double bound = Runs.bound(program, dual.anchor(), dual);
    return bound > optimum - 1e-4
        && (bound > program.objective().floor()
            || Vectors.maxAbs(DualMinorant.of(program, dual).gradient()) < 1e-6);
  }

  /** Moving a side or a cost leaves many of the programs without an optimum. */
  @Test
  void conflictsAndRaysAreMappedBack() {
    int conflicts = 0;
    int rays = 0;
    for (int seed = 0; seed < 150; seed++) {
      try (Data data = new Data(seed)) {
        Planted planted = new Planted(data);
        for (int k = 0; k < 3; k++) {
          planted.atLeast[k] += seed % 2 * 9;
          planted.atMost[k] += seed % 2 * 9;
          planted.costs[N - 1 - k] += (1 - seed % 2) * 9;
        }
        Verifier whole = new Verifier(planted.program(data), Tolerance.DEFAULT);
        Presolve presolve = presolve(whole.program());
        Verifier small = Runs.solved(presolve.program());
        if (small.farkasMultipliers() != null) {
          whole.offer(measure(whole, new double[N]), presolve.invert(small.farkasMultipliers()));
          conflicts += whole.conflict().isEmpty() ? -10 : 1;
        } else if (small.ray() != null) {
          rays += whole.offerRay(presolve.invertRay(small.ray())) ? 1 : -10;
        }
      }
    }
    assertThat(conflicts).isGreaterThan(20);
    assertThat(rays).isGreaterThan(10);
  }

  @ParameterizedTest
  @EnumSource(Faulty.Fault.class)
  void aFaultyPresolveGetsNoFalseClaimOut(Faulty.Fault fault) {
    for (int seed = 0; seed < 15; seed++) {
      try (Data data = new Data(seed)) {
        Planted planted = new Planted(data);
        Verifier whole = new Verifier(planted.program(data), Tolerance.DEFAULT);
        Chain chain = new Chain(whole.program()).then(presolve(whole.program()));
        Verifier small =
            Runs.solved(chain.then(new Faulty(chain.program(), fault, data)).program());
        Measurement point =
            measure(
                whole, small.best() == null ? new double[N] : chain.invertPoint(small.best().x()));
        Stream.of(small.bestMultipliers(), small.farkasMultipliers())
            .filter(Objects::nonNull)
            .forEach(dual -> whole.offer(point, chain.invert(dual)));
        Stream.ofNullable(small.ray()).forEach(ray -> whole.offerRay(chain.invertRay(ray)));
        for (Status asked : List.of(Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED)) {
          Runs.assertTrue(whole.conclude(point, asked), planted.optimum(), "seed " + seed);
        }
      }
    }
  }
}
