package dev.switchback.bench.comparison;

import java.util.stream.IntStream;
import org.ojalgo.matrix.decomposition.QR;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;

/**
 * Finds x from a vertex y of the dual, for solvers that hand back no usable multipliers. A slack
 * row has no multiplier, and a variable between its bounds has no reduced cost.
 */
final class Slackness {
  private static final double TOUCHING = 1e-7;

  private Slackness() {}

  static double[] point(LinearProgram dual, double[] y) {
    int[] tight =
        IntStream.range(0, dual.rows.size()).filter(i -> isTight(dual.rows.get(i), y)).toArray();
    int[] equation = new int[y.length];
    int count = 0;
    for (int j = 0; j < y.length; j++) {
      LinearProgram.Variable z = dual.variables.get(j);
      equation[j] = Math.min(y[j] - z.lower(), z.upper() - y[j]) > TOUCHING ? count++ : -1;
    }
    R064Store system = R064Store.FACTORY.make(count, tight.length);
    R064Store costs = R064Store.FACTORY.make(count, 1);
    for (int t = 0; t < tight.length; t++) {
      LinearProgram.Row row = dual.rows.get(tight[t]);
      for (int k = 0; k < row.size; k++) {
        int j = row.indices[k];
        if (equation[j] >= 0) {
          system.set(equation[j], t, row.values[k]);
          costs.set(equation[j], 0, dual.variables.get(j).cost());
        }
      }
    }
    QR<Double> factors = QR.R064.make(system);
    factors.decompose(system);
    MatrixStore<Double> multipliers = factors.getSolution(costs);
    double[] x = new double[dual.n];
    for (int t = 0; t < tight.length && tight[t] < dual.n; t++) {
      x[tight[t]] = -multipliers.doubleValue(t);
    }
    return x;
  }

  private static boolean isTight(LinearProgram.Row row, double[] y) {
    double activity =
        IntStream.range(0, row.size).mapToDouble(k -> row.values[k] * y[row.indices[k]]).sum();
    return row.lower == row.upper || row.upper - activity <= TOUCHING;
  }
}
