package dev.switchback.method.interior.kkt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.function.HuberLoss;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.Loss;
import dev.switchback.function.NormTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.Term;
import dev.switchback.function.loss.SoftplusLoss;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.form.Canonicalisation;
import dev.switchback.method.interior.cones.ConeBlock;
import dev.switchback.method.interior.cones.Pair;
import dev.switchback.method.interior.cones.ProductCone;
import dev.switchback.method.level.Data;
import dev.switchback.method.level.Planted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The eliminations and the factor, unrefined, against plain products with the KKT matrix. */
class KktSolverTest {
  private static final Sides REGULARISATION = new Sides(1e-3, 1e-2);

  @Test
  void aSolveMeetsItsEquationsWhateverTheShape() {
    for (int seed = 0; seed < 60; seed++) {
      try (Data data = new Data(seed)) {
        Program program =
            seed % 2 == 0
                ? new Planted(data, 2 + data.random.nextInt(40), 0, false).program
                : dense(data);
        Allowance allowance = new Allowance(() -> false, (heap, offHeap) -> true);
        try (Canonicalisation form = Canonicalisation.of(program, data.chance(0.5), allowance)) {
          assertThat(error(form.program(), allowance, data)).as("seed " + seed).isLessThan(1e-7);
        }
      }
    }
  }

  /** Blocks large enough for BLAS, tall or wide, in terms, in a norm and in constraints. */
  private static Program dense(Data data) {
    int n = data.chance(0.5) ? 20 : 150;
    List<Loss> losses =
        List.of(KinkedLoss.ABSOLUTE, new SquaredLoss(), new HuberLoss(1), new SoftplusLoss());
    Reduction reduction = data.chance(0.5) ? Reduction.SUM : Reduction.cvar(0.5);
    Term fit =
        data.rows(
            data.normal(70, n), data.normal(70), losses.get(data.random.nextInt(4)), reduction);
    List<Constraint> constraints = new ArrayList<>();
    if (data.chance(0.5)) {
      constraints.add(
          new ConvexConstraint(
              "norm", NormTerm.of(data.matrix(data.normal(60, n)), data.normal(60), 2), 9));
    }
    if (data.chance(0.5)) {
      constraints.add(
          data.linear(
              data.normal(55, n),
              Vectors.filled(55, data.chance(0.5) ? -1 : -Data.INF),
              new double[55]));
    }
    Term penalty = Data.penalty(n, data.chance(0.5) ? KinkedLoss.ABSOLUTE : new SquaredLoss(), 0.3);
    return new Program(
        Data.sum(fit, penalty), constraints, data.chance(0.5) ? Box.free(n) : new Simplex(n, 1));
  }

  private static double error(ConicProgram program, Allowance allowance, Data data) {
    int m = program.rows();
    ConeBlock cones = new ProductCone(program.segments(), m);
    try (KktSolver solver = new KktSolver(program, cones, allowance)) {
      Pair point = new Pair(new double[m], new double[m]);
      cones.centre(point);
      Arrays.setAll(point.s(), i -> point.s()[i] * (1 + 0.1 * data.random.nextDouble()));
      Pair step = new Pair(new double[m], data.normal(m));
      cones.scale(point, 1);
      Vectors.addScaled(0.5 * cones.stepLength(point, step, 1), step.z(), point.z());
      assertThat(cones.scale(point, 1)).isTrue();
      solver.factor(REGULARISATION);
      KktVector right = new KktVector(data.normal(program.columns()), data.normal(m));
      KktVector answer = KktVector.zeros(program);
      solver.solve(right, answer);

      KktVector product = KktVector.zeros(program);
      program.multiplyQuadratic(answer.x(), product.x());
      program.addTransposedProduct(answer.z(), product.x());
      Vectors.addScaled(REGULARISATION.columns(), answer.x(), product.x());
      cones.multiply(answer.z(), product.z());
      Vectors.addScaled(REGULARISATION.rows(), answer.z(), product.z());
      Vectors.scale(-1, product.z());
      program.addProduct(answer.x(), product.z());
      product.add(-1, right);
      return Math.max(Vectors.maxAbs(product.x()), Vectors.maxAbs(product.z()));
    }
  }
}
