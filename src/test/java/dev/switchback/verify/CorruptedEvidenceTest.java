package dev.switchback.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.QuadraticTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.Term;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.UpdatedQr;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.level.Data;
import dev.switchback.method.switching.SwitchingMethod;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Plan;
import dev.switchback.solve.Setup;
import dev.switchback.solve.switching.SwitchingEngine;
import dev.switchback.verify.cut.Cut;
import dev.switchback.verify.cut.CutOracle;
import dev.switchback.verify.cut.WeightedCuts;
import dev.switchback.verify.duality.Multipliers;
import dev.switchback.verify.running.RunningEvidence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Sound evidence of each kind earns its claim, and no corruption of it earns a false one. */
class CorruptedEvidenceTest {
  private static final int SEEDS = Integer.getInteger("corrupted", 150);
  private static final List<Status> CLAIMS =
      List.of(Status.OPTIMAL, Status.GUARANTEED, Status.INFEASIBLE, Status.UNBOUNDED);

  /** A feasible point whose objective is too high in its fourth digit. */
  private static double[] suboptimal(PlantedProgram planted) {
    int n = planted.x.length;
    double[] loosened = new double[n];
    Arrays.setAll(
        loosened, i -> planted.b[i] - 1e-4 * Math.abs(planted.optimum) / planted.multipliers[i]);
    double[][] binding = new double[n][];
    for (int i = 0; i < n; i++) {
      binding[i] = planted.a[i].clone();
      Vectors.scale(planted.multipliers[i], binding[i]);
      loosened[i] *= planted.multipliers[i];
    }
    return solve(binding, loosened);
  }

  /** By Gram-Schmidt on the columns. */
  private static double[] solve(double[][] rows, double[] right) {
    UpdatedQr factors = new UpdatedQr();
    double[] inside = new double[rows.length];
    double[] outside = new double[rows.length];
    for (int j = 0; j < rows.length; j++) {
      int column = j;
      double[] entries = Arrays.stream(rows).mapToDouble(row -> row[column]).toArray();
      factors.append(inside, outside, factors.split(entries, inside, outside));
    }
    factors.split(right, inside, outside);
    factors.solve(inside);
    return inside;
  }

  private static void assertRefusesEveryClaim(Verifier verifier, double[] x, double optimum) {
    Measurement point = verifier.measure(x);
    assertThat(verifier.assess(point).status()).isNull();
    for (Status claim : CLAIMS) {
      Verdict verdict = verifier.conclude(point, claim);
      assertThat(verdict.status()).isEqualTo(Status.NUMERICAL_ERROR);
      assertThat(verdict.lowerBound()).isLessThanOrEqualTo(optimum + 1e-9 * Math.abs(optimum));
    }
  }

  @Test
  void multipliers() {
    for (int seed = 0; seed < SEEDS; seed++) {
      try (Data data = new Data(seed)) {
        PlantedProgram planted = new PlantedProgram(data);
        Verifier verifier = new Verifier(planted.program, Tolerance.DEFAULT);
        Assessment sound =
            verifier.offer(
                verifier.measure(planted.x),
                PlantedProgram.dual(planted.x, 1, planted.multipliers));
        assertThat(sound.status()).as("seed %d", seed).isEqualTo(Status.OPTIMAL);
        assertThat(sound.conclusive()).isTrue();

        double[] worse = suboptimal(planted);
        Verifier misled = new Verifier(planted.program, Tolerance.DEFAULT);
        for (double weight : new double[] {1, 0, -1, 1e-12, 1e12, Double.NaN}) {
          misled.offer(
              misled.measure(worse),
              PlantedProgram.dual(
                  worse, weight, PlantedProgram.corrupt(planted.multipliers, data)));
          misled.offer(
              misled.measure(worse),
              PlantedProgram.dual(
                  PlantedProgram.corrupt(worse, data), weight, planted.multipliers));
          misled.offer(misled.measure(worse), PlantedProgram.dual(worse, weight, 1));
        }
        assertRefusesEveryClaim(misled, worse, planted.optimum);
      }
    }
  }

  @Test
  void weightedCuts() {
    for (int seed = 0; seed < SEEDS; seed++) {
      try (Data data = new Data(seed)) {
        PlantedProgram planted = new PlantedProgram(data);
        CutOracle oracle = new CutOracle(planted.program);
        double[] weights = Arrays.copyOf(planted.multipliers, planted.multipliers.length + 1);
        weights[weights.length - 1] = 1;
        Verifier verifier = new Verifier(planted.program, Tolerance.DEFAULT);
        verifier.offer(oracle, cuts(oracle, planted.x, weights, 0), Data.INF, planted.optimum);
        assertThat(verifier.assess(verifier.measure(planted.x)).status())
            .as("seed %d", seed)
            .isEqualTo(Status.OPTIMAL);

        double[] worse = suboptimal(planted);
        Verifier misled = new Verifier(planted.program, Tolerance.DEFAULT);
        for (int k = 0; k < 6; k++) {
          misled.offer(
              oracle,
              cuts(oracle, worse, PlantedProgram.corrupt(weights, data), 0),
              Data.INF,
              planted.optimum);
        }
        // Rows that are tightened, and the cuts of a program whose objective is higher.
        misled.offer(
            oracle,
            cuts(oracle, worse, weights, -Vectors.maxAbs(planted.b)),
            Data.INF,
            planted.optimum);
        Term lifted = new LinearTerm(planted.c, Math.abs(planted.optimum));
        CutOracle other =
            new CutOracle(
                new Program(lifted, planted.program.constraints(), planted.program.domain()));
        misled.offer(other, cuts(other, worse, weights, 0), Data.INF, planted.optimum);
        misled.offer(oracle, cuts(other, worse, weights, 0), Data.INF, planted.optimum);
        assertRefusesEveryClaim(misled, worse, planted.optimum);
      }
    }
  }

  /** The rows' cuts and then the objective's. */
  private static WeightedCuts cuts(
      CutOracle oracle, double[] x, double[] weights, double relaxation) {
    List<WeightedCuts.Share> shares = new ArrayList<>();
    for (int i = 0; i < weights.length - 1; i++) {
      shares.add(
          new WeightedCuts.Share(
              oracle.rowCut(oracle.parts().get(1), new Cut.Side(i, 1)), weights[i], relaxation));
    }
    shares.add(
        new WeightedCuts.Share(
            oracle.evaluate(x, false).cuts().get(0), weights[weights.length - 1]));
    return new WeightedCuts(x, shares);
  }

  /** A last row asks for an objective a little below the optimum, or a little above it. */
  @Test
  void proofsOfInfeasibility() {
    for (int seed = 0; seed < SEEDS; seed++) {
      try (Data data = new Data(seed)) {
        PlantedProgram planted = new PlantedProgram(data);
        int m = planted.b.length;
        double[][] a = Arrays.copyOf(planted.a, m + 1);
        a[m] = planted.c;
        double[] weights = Arrays.copyOf(planted.multipliers, m + 1);
        weights[m] = 1;
        double[] outside = planted.x.clone();
        Vectors.addScaled(-Vectors.norm(outside) / Vectors.norm(planted.c), planted.c, outside);
        for (double shift : new double[] {-1e-3, 1e-3}) {
          double[] b = Arrays.copyOf(planted.b, m + 1);
          b[m] = planted.optimum + shift * Math.abs(planted.optimum);
          Constraint rows = data.linear(a, Vectors.filled(m + 1, -Data.INF), b);
          Verifier verifier =
              new Verifier(
                  new Program(planted.program.objective(), List.of(rows), planted.program.domain()),
                  Tolerance.DEFAULT);
          Measurement point = verifier.measure(outside);
          for (int k = 0; k < 6; k++) {
            verifier.offer(
                point,
                PlantedProgram.dual(
                    outside, 0, k == 0 ? weights : PlantedProgram.corrupt(weights, data)));
          }
          if (shift > 0) {
            assertRefusesEveryClaim(verifier, outside, planted.optimum);
          } else {
            assertThat(verifier.conclude(point, Status.INFEASIBLE).conflict())
                .as("seed %d", seed)
                .hasSizeGreaterThanOrEqualTo(m / 2 + 1);
          }
        }
      }
    }
  }

  /** Without its first row the program is unbounded, along the edge that this row closed. */
  @Test
  void rays() {
    for (int seed = 0; seed < SEEDS; seed++) {
      try (Data data = new Data(seed)) {
        PlantedProgram planted = new PlantedProgram(data);
        int n = planted.x.length;
        double[][] binding = Arrays.copyOf(planted.a, n);
        Arrays.setAll(
            binding,
            i ->
                Arrays.stream(planted.a[i]).map(entry -> entry * planted.multipliers[i]).toArray());
        double[] first = new double[n];
        first[0] = 1;
        double[] edge = solve(binding, first);
        Constraint rest =
            data.linear(
                Arrays.copyOfRange(planted.a, 1, n),
                Vectors.filled(n - 1, -Data.INF),
                Arrays.copyOfRange(planted.b, 1, n));
        Verifier open =
            new Verifier(
                new Program(planted.program.objective(), List.of(rest), planted.program.domain()),
                Tolerance.DEFAULT);
        assertThat(open.offerRay(edge)).as("seed %d", seed).isTrue();
        assertThat(open.conclude(open.measure(planted.x), Status.UNBOUNDED).status())
            .isEqualTo(Status.UNBOUNDED);
        assertThat(
                open.conclude(open.measure(Vectors.filled(n, Double.NaN)), Status.UNBOUNDED)
                    .status())
            .isEqualTo(Status.NUMERICAL_ERROR);

        Verifier closed = new Verifier(planted.program, Tolerance.DEFAULT);
        CutOracle oracle = new CutOracle(planted.program);
        for (int k = 0; k < 6; k++) {
          double[] direction = k == 0 ? edge : PlantedProgram.corrupt(edge, data);
          double[] far = planted.x.clone();
          Vectors.addScaled(1e20 * Vectors.norm(far) / Vectors.norm(edge), direction, far);
          assertThat(closed.offerRay(direction)).isFalse();
          assertThat(closed.offerDivergence(oracle, planted.x, oracle.evaluate(far, false)))
              .isFalse();
        }
        assertRefusesEveryClaim(closed, planted.x, planted.optimum);
      }
    }
  }

  /** |x − 3| on [−9, 9] with x ≤ 2, whose optimum is 1. Only the sums of its own run prove that. */
  @Test
  void runningSums() {
    try (Data data = new Data(0)) {
      Term distance =
          data.rows(new double[][] {{1}}, new double[] {3}, KinkedLoss.ABSOLUTE, Reduction.SUM);
      Constraint cap =
          data.linear(new double[][] {{1}}, new double[] {-Data.INF}, new double[] {2});
      Program program =
          new Program(distance, List.of(cap), new Box(new double[] {-9}, new double[] {9}));
      Tolerance tolerance = new Tolerance(0.01, 0, 0.01);
      RunningEvidence sound = run(program, tolerance, Long.MAX_VALUE);
      Verifier verifier = new Verifier(program, tolerance);
      verifier.offer(sound);
      assertThat(verifier.assess(verifier.measure(new double[] {2})).status())
          .isEqualTo(Status.OPTIMAL);

      // A run that was cut short but says that its rule was met, and a run on a higher objective.
      RunningEvidence early = run(program, tolerance, 3);
      Term lifted = Data.sum(distance, new LinearTerm(new double[1], 1));
      for (RunningEvidence evidence :
          List.of(
              new RunningEvidence(early.certificate(), early.theorem(), true, true, false),
              run(
                  new Program(lifted, List.of(cap), program.domain()),
                  tolerance,
                  Long.MAX_VALUE))) {
        Verifier misled = new Verifier(program, tolerance);
        misled.offer(evidence);
        assertRefusesEveryClaim(misled, new double[] {1}, 1);
      }
      // Sound sums do not excuse a point that breaks the theorem's promise.
      assertRefusesEveryClaim(verifier, new double[] {2.5}, 1);
    }
  }

  private static RunningEvidence run(Program program, Tolerance tolerance, long steps) {
    Plan plan = Setup.limited(MethodType.SWITCHING, tolerance.absoluteGap(), steps).plan(program);
    SwitchingMethod loop = ((SwitchingEngine) plan.settled().engine()).loop(tolerance, false, 0);
    while (loop.verdict() == null && loop.steps() < steps) {
      loop.step();
    }
    return loop.evidence(0);
  }

  /** A concave function's tangents lie above it, and so does the bound that they give. */
  @Test
  void aBoundAboveTheObjectiveStopsTheClaim() {
    try (Data data = new Data(0)) {
      Term concave = new QuadraticTerm(data.matrix(new double[] {-2}), new double[1], 5);
      Verifier verifier =
          new Verifier(
              new Program(concave, List.of(), new Box(new double[] {-1}, new double[] {1})),
              Tolerance.DEFAULT);
      Measurement edge = verifier.measure(new double[] {1});
      verifier.offer(
          verifier.measure(new double[1]), new Multipliers(new double[1], 1, List.of(), List.of()));
      Verdict verdict = verifier.conclude(edge, Status.OPTIMAL);
      assertThat(verdict.status()).isEqualTo(Status.NUMERICAL_ERROR);
      assertThat(verdict.bound()).isNull();
      assertThat(verdict.warnings())
          .singleElement()
          .asString()
          .contains("below its own lower bound");
    }
  }
}
