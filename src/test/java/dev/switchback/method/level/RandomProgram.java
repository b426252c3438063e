package dev.switchback.method.level;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.QuadraticTerm;
import dev.switchback.function.Term;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import java.util.List;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;

/**
 * Minimise ½·xᵀPx + ⟨c,x⟩ under rows and a box. Small whole numbers, repeated rows and dependent
 * equalities make most of these degenerate.
 */
record RandomProgram(
    double[][] p, double[] c, double[][] a, double[] atLeast, double[] atMost, Box box) {

  static RandomProgram of(Data data, boolean quadratic) {
    int n = 2 + data.random.nextInt(14);
    int m = 1 + data.random.nextInt(2 * n);
    double[] inside = whole(data, n);
    double[][] a = new double[m][];
    double[] atLeast = new double[m];
    double[] atMost = new double[m];
    for (int i = 0; i < m; i++) {
      a[i] = whole(data, n);
      if (i > 1 && data.chance(0.2)) {
        a[i] = a[i - 1].clone();
        Vectors.addScaled(data.random.nextInt(2), a[i - 2], a[i]);
      }
      double value = Vectors.dot(a[i], inside);
      boolean equality = data.chance(0.2);
      atLeast[i] = equality ? value : data.chance(0.7) ? -Data.INF : value - data.random.nextInt(4);
      atMost[i] = equality ? value : value + data.random.nextInt(4);
    }
    double[][] p = quadratic ? Data.gram(data.normal(n + 2, n)) : new double[n][n];
    Box box = new Box(Vectors.filled(n, -2), Vectors.filled(n, 6));
    return new RandomProgram(p, whole(data, n), a, atLeast, atMost, box);
  }

  private static double[] whole(Data data, int n) {
    return data.random.ints(n, -2, 3).asDoubleStream().toArray();
  }

  Program program(Data data) {
    Term objective =
        Vectors.maxAbs(p[0]) > 0 ? new QuadraticTerm(data.matrix(p), c, 0) : new LinearTerm(c, 0);
    return new Program(objective, List.of(data.linear(a, atLeast, atMost)), box);
  }

  /** The optimum, as ojAlgo finds it; NaN where it gives up, as it may on dependent rows. */
  double peerOptimum() {
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    model.options.iterations_abort = 10_000;
    for (int j = 0; j < c.length; j++) {
      model.addVariable().lower(box.lower()[j]).upper(box.upper()[j]).weight(c[j]);
    }
    Expression curve = model.addExpression().weight(0.5);
    for (int k = 0; k < c.length * c.length && Vectors.maxAbs(p[0]) > 0; k++) {
      curve.set(k / c.length, k % c.length, p[k / c.length][k % c.length]);
    }
    for (int i = 0; i < a.length; i++) {
      Expression row = model.addExpression().upper(atMost[i]);
      if (atLeast[i] > -Data.INF) {
        row.lower(atLeast[i]);
      }
      for (int j = 0; j < c.length; j++) {
        row.set(j, a[i][j]);
      }
    }
    Optimisation.Result result = model.minimise();
    return result.getState().isOptimal() ? result.getValue() : Double.NaN;
  }
}
