package dev.switchback.method.level;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.function.DistanceRows;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Term;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Linear and quadratic programs, with every status that they can have. */
class ProgramsTest {
  private static final int SEEDS = Integer.getInteger("planted", 400) / 4;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void optimaAgreeWithAnIndependentSolver(boolean quadratic) {
    int agreed = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      try (Data data = new Data(seed)) {
        RandomProgram random = RandomProgram.of(data, quadratic);
        Program program = random.program(data);
        Run run = Run.of(program);
        double optimum = random.peerOptimum();
        assertThat(run.status()).as("seed %d", seed).isEqualTo(Status.OPTIMAL);
        assertThat(run.violation(program)).as("seed %d", seed).isLessThanOrEqualTo(1e-6);
        // Where ojAlgo gives up or stops higher, our feasible point shows that the fault is its
        // own.
        double excess =
            (program.objective().value(run.standing().x()) - optimum)
                / Math.max(1, Math.abs(optimum));
        assertThat(excess > 1e-5).as("seed %d is %s above ojAlgo", seed, excess).isFalse();
        agreed += Math.abs(excess) <= 1e-5 ? 1 : 0;
      }
    }
    System.out.printf("ojAlgo agrees on %d of %d%n", agreed, SEEDS);
    assertThat(agreed).isGreaterThan(SEEDS * 9 / 10);
  }

  /** With the multipliers u, min over the box of ⟨c + Aᵀu, x⟩ − ⟨u, bounds⟩ is the dual's value. */
  @Test
  void theMultipliersAloneProveTheBound() {
    for (int seed = 0; seed < SEEDS; seed++) {
      try (Data data = new Data(seed)) {
        RandomProgram random = RandomProgram.of(data, false);
        Run run = Run.of(random.program(data));
        double[] multipliers = run.standing().bound().multipliers()[0];
        double[] reduced = random.c().clone();
        double dual = 0;
        for (int i = 0; i < multipliers.length; i++) {
          Vectors.addScaled(multipliers[i], random.a()[i], reduced);
          dual -= multipliers[i] * (multipliers[i] < 0 ? random.atLeast() : random.atMost())[i];
        }
        dual += random.box().minimum(reduced);
        assertThat(dual).as("seed %d", seed).isCloseTo(run.lowerBound(), within(1e-8));
      }
    }
  }

  /** The last row denies a positive combination of the first ones. The others are slack there. */
  @Test
  void aPlantedConflictIsFoundWithItsRows() {
    for (int seed = 0; seed < SEEDS; seed++) {
      try (Data data = new Data(seed)) {
        int n = 3 + data.random.nextInt(20);
        int used = 1 + data.random.nextInt(n - 1);
        double[][] a = data.normal(used + 1, n);
        double[] atMost = data.normal(used + 1);
        a[used] = new double[n];
        atMost[used] = -data.decades(2);
        for (int i = 0; i < used; i++) {
          double weight = data.decades(1);
          Vectors.addScaled(-weight, a[i], a[used]);
          atMost[used] -= weight * atMost[i];
        }
        Constraint rows = data.linear(a, Vectors.filled(used + 1, -Data.INF), atMost);
        Run run =
            Run.of(new Program(new LinearTerm(data.normal(n), 0), List.of(rows), Box.free(n)));
        assertThat(run.status()).as("seed %d", seed).isEqualTo(Status.INFEASIBLE);
        assertThat(run.standing().conflict()).as("seed %d", seed).hasSize(used + 1);
      }
    }
  }

  @Test
  void aPlantedRayIsUnbounded() {
    for (int seed = 0; seed < SEEDS; seed++) {
      try (Data data = new Data(seed)) {
        int n = 1 + data.random.nextInt(20);
        double[] ray = data.normal(n);
        double[][] a = data.normal(2 + data.random.nextInt(2 * n), n);
        Arrays.stream(a).forEach(row -> Vectors.scale(-Math.signum(Vectors.dot(row, ray)), row));
        Constraint rows =
            data.linear(a, Vectors.filled(a.length, -Data.INF), data.normal(a.length));
        Run run = Run.of(new Program(new LinearTerm(a[0], 0), List.of(rows), Box.free(n)));
        assertThat(run.status()).as("seed %d", seed).isEqualTo(Status.UNBOUNDED);
      }
    }
  }

  /** Two balls whose centres lie a little farther apart, or closer, than their radii allow. */
  @ParameterizedTest
  @CsvSource({"1.001, INFEASIBLE", "0.999, OPTIMAL"})
  void curvedConstraintsConflictOnlyIfTheyDo(double apart, Status status) {
    for (int seed = 0; seed < SEEDS / 4; seed++) {
      try (Data data = new Data(seed)) {
        int n = 1 + data.random.nextInt(10);
        double[][] centres = data.normal(2, n);
        double radius = Vectors.distance(centres[0], centres[1]) / 2 / apart;
        List<Constraint> balls = new ArrayList<>();
        for (double[] centre : centres) {
          Term distance = new RowTerm(new DistanceRows(data.matrix(centre)), Reduction.SUM, null);
          balls.add(new ConvexConstraint("ball", distance, radius));
        }
        Run run = Run.of(new Program(new LinearTerm(data.normal(n), 0), balls, Box.free(n)));
        assertThat(run.status()).as("seed %d", seed).isEqualTo(status);
        assertThat(run.standing().conflict()).hasSize(status == Status.INFEASIBLE ? 2 : 0);
      }
    }
  }
}
