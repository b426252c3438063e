package dev.switchback.method.interior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.level.Data;
import dev.switchback.method.level.ScaledSeries;
import dev.switchback.solve.MethodType;
import dev.switchback.verify.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Planted conflicts and rays among many rows that have nothing to do with them. */
class CertificatesTest {
  private static final int VARIABLES = 12;
  private static final int BYSTANDERS = 30;

  @Test
  void aConflictIsIrreducible() {
    for (int seed = 0; seed < 30; seed++) {
      try (Data data = new Data(seed)) {
        List<Constraint> rows = conflicting(data);
        Term cost = new LinearTerm(data.normal(VARIABLES), 0);
        Domain domain =
            seed % 2 == 0
                ? Box.free(VARIABLES)
                : new Box(Vectors.filled(VARIABLES, -50), Vectors.filled(VARIABLES, 50));
        Verdict verdict = Conic.solve(new Program(cost, rows, domain));
        assertThat(verdict.status()).as("seed " + seed).isEqualTo(Status.INFEASIBLE);
        List<Constraint> named =
            verdict.conflict().stream().map(row -> rows.get(row.constraint())).toList();
        assertThat(feasible(named, domain)).as("seed " + seed).isFalse();
        for (Constraint dropped : named) {
          List<Constraint> rest = named.stream().filter(row -> row != dropped).toList();
          assertThat(feasible(rest, domain))
              .as("seed %d without %s", seed, dropped.name())
              .isTrue();
        }
      }
    }
  }

  /** Three rows ⟨a_i,x⟩ ≤ 0, with their sum at least 1, each in units of its own. */
  private static List<Constraint> conflicting(Data data) {
    double[][] a = data.normal(BYSTANDERS + 4, VARIABLES);
    Arrays.setAll(a[3], j -> -a[0][j] - a[1][j] - a[2][j]);
    List<Constraint> rows = new ArrayList<>();
    for (int i = 0; i < a.length; i++) {
      double unit = data.decades(3);
      double bound = unit * (i < 3 ? 0 : i == 3 ? -1 : 5);
      Vectors.scale(unit, a[i]);
      double[] lower = {i == 0 ? bound : -Data.INF};
      rows.add(
          new LinearConstraint(
              "row " + i,
              data.matrix(a[i]),
              Selection.all(VARIABLES),
              lower,
              new double[] {bound}));
    }
    return rows;
  }

  /** The level method is the second opinion. */
  private static boolean feasible(List<Constraint> rows, Domain domain) {
    Program program = new Program(new LinearTerm(new double[VARIABLES], 0), rows, domain);
    Status status = ScaledSeries.solve(program, MethodType.LEVEL).status();
    assertThat(status).isIn(Status.OPTIMAL, Status.INFEASIBLE);
    return status == Status.OPTIMAL;
  }

  @Test
  void aRayIsUnboundedUnlessOneRowBlocksIt() {
    for (int seed = 0; seed < 20; seed++) {
      try (Data data = new Data(seed)) {
        double[] ray = data.normal(VARIABLES);
        double[][] a = data.normal(BYSTANDERS, VARIABLES);
        Arrays.stream(a).forEach(row -> Vectors.scale(-Math.signum(Vectors.dot(row, ray)), row));
        Constraint open =
            data.linear(a, Vectors.filled(a.length, -Data.INF), Vectors.filled(a.length, 1));
        Constraint wall =
            data.linear(new double[][] {ray}, new double[] {-Data.INF}, new double[] {1e4});
        double[] cost = ray.clone();
        Vectors.scale(-1, cost);
        Term objective = new LinearTerm(cost, 0);

        assertThat(Conic.solve(new Program(objective, List.of(open), Box.free(VARIABLES))).status())
            .isEqualTo(Status.UNBOUNDED);
        Verdict blocked =
            Conic.solve(new Program(objective, List.of(open, wall), Box.free(VARIABLES)));
        assertThat(blocked.status()).isEqualTo(Status.OPTIMAL);
        assertThat(blocked.point().objective()).isCloseTo(-1e4, within(0.02));
      }
    }
  }
}
