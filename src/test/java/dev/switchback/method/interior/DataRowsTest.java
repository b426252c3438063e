package dev.switchback.method.interior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.Selection;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.Triplets;
import dev.switchback.method.conic.form.Canonicalisation;
import dev.switchback.method.level.Data;
import dev.switchback.verify.Verdict;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A fit that is written with a slack for each row, in one sparse matrix. */
class DataRowsTest {
  private static final int ROWS = 300;
  private static final int COLUMNS = 21;

  /** Minimises Σ t subject to −t ≤ Ax − b ≤ t, with t at most the cap. */
  private static Program withSlacks(double[][] a, double[] b, double cap) {
    Triplets entries = new Triplets();
    double[] upper = new double[2 * ROWS];
    for (int k = 0; k < upper.length; k++) {
      double sign = k < ROWS ? 1 : -1;
      for (int j = 0; j < COLUMNS; j++) {
        entries.add(k, j, sign * a[k % ROWS][j]);
      }
      entries.add(k, COLUMNS + k % ROWS, -1);
      upper[k] = sign * b[k % ROWS];
    }
    int n = COLUMNS + ROWS;
    SparseMatrix matrix =
        SparseMatrix.ofTriplets(
            upper.length,
            n,
            Arrays.copyOf(entries.rows(), entries.size()),
            Arrays.copyOf(entries.columns(), entries.size()),
            Arrays.copyOf(entries.values(), entries.size()));
    double[] costs = new double[n];
    Arrays.fill(costs, COLUMNS, n, 1);
    Box box = Box.free(n);
    Arrays.fill(box.upper(), COLUMNS, n, cap);
    double[] lower = Vectors.filled(upper.length, -Data.INF);
    return new Program(
        new LinearTerm(costs, 0),
        List.of(new LinearConstraint("fit", matrix, Selection.all(n), lower, upper)),
        box);
  }

  @Test
  void bothSidesShareOneDenseRowAndGiveTheRowTermsOptimum() {
    try (Data data = new Data(1)) {
      double[][] a = data.normal(ROWS, COLUMNS);
      for (int i = 0; i < ROWS; i++) {
        // A rare indicator, which stays outside the dense block.
        a[i][0] = i % 7 == 0 ? 1 : 0;
      }
      double[] b = data.normal(ROWS);
      Program program = withSlacks(a, b, Data.INF);
      try (Canonicalisation form =
          Canonicalisation.of(program, true, new Allowance(() -> false, (heap, off) -> true))) {
        assertThat(form.program().denseRows())
            .singleElement()
            .satisfies(block -> assertThat(block.matrix.entries()).isEqualTo(ROWS * (COLUMNS - 1)));
      }
      Program plain =
          new Program(
              data.rows(a, b, KinkedLoss.ABSOLUTE, Reduction.SUM), List.of(), Box.free(COLUMNS));
      Verdict found = Conic.solve(program);
      assertThat(found.status()).isEqualTo(Status.OPTIMAL);
      double optimum = plain.objective().value(Conic.solve(plain).point().x());
      assertThat(found.point().objective()).isCloseTo(optimum, within(2e-6 * optimum));
      assertThat(Conic.solve(withSlacks(a, b, 0.1)).status()).isEqualTo(Status.INFEASIBLE);
    }
  }
}
