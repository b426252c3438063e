package dev.switchback.method.semidefinite;

import dev.switchback.cone.SemidefiniteCone;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.Selection;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.function.spectral.LargestEigenvalue;
import dev.switchback.function.spectral.LargestSingularValue;
import dev.switchback.function.spectral.NegativeLogDeterminant;
import dev.switchback.function.spectral.SpectralFunction;
import dev.switchback.function.spectral.SpectralTerm;
import dev.switchback.function.structure.Cone;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.conic.Triplets;
import dev.switchback.method.level.Data;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * A semidefinite program drawn around a point and multipliers that meet the KKT conditions. It has
 * matrix inequalities with dense, sparse and rank-one coefficients, and may have a matrix variable,
 * linear rows, a second-order cone, a ridge and a spectral term. The objective, each constraint and
 * the variables have scales of their own.
 */
final class PlantedMatrices {
  final Program program;
  final double[] x;
  final double optimum;

  /** The magnitudes that the objective sums at x. */
  final double scale;

  /** For each constraint, its multipliers as the verifier takes them. */
  final List<double[]> duals = new ArrayList<>();

  private final Data data;
  private final double decades;
  private final int scalars;
  private final int count;
  private final double weight;

  /** The point before the variables get their units, and a direction into every cone. */
  private final double[] plain;

  private final double[] inward;
  private final double[] units;
  private final double[] costs;
  private final List<Constraint> constraints = new ArrayList<>();
  private final List<Term> terms = new ArrayList<>();
  private double termValues;

  /**
   * @param decades each scale lies within so many of 1
   * @param linear whether the objective is to be linear
   */
  PlantedMatrices(Data data, double decades, boolean linear) {
    this.data = data;
    this.decades = decades;
    scalars = 1 + data.random.nextInt(8);
    int order = data.chance(0.4) ? 2 + data.random.nextInt(8) : 0;
    count = scalars + Symmetric.triangleSize(order);
    plain = data.normal(count);
    inward = new double[count];
    inward[0] = 1;
    costs = new double[count];
    weight = data.decades(decades);
    double unit = data.decades(decades);
    units = new double[count];
    Arrays.setAll(units, j -> unit * data.decades(decades / 3));
    int fixed = order > 0 ? addVariable(order) : 0;
    for (int held = 0; held < scalars; ) {
      held += addInequality(1 + data.random.nextInt(10));
    }
    addRows(fixed + data.random.nextInt(3));
    if (data.chance(0.25)) {
      addSecondOrder();
    }
    if (!linear) {
      addTerms();
    }
    x = new double[count];
    Arrays.setAll(x, j -> plain[j] * units[j]);
    double[] c = new double[count];
    Arrays.setAll(c, j -> weight * costs[j] / units[j]);
    terms.add(new LinearTerm(c, 0));
    program = new Program(new SumTerm(terms), constraints, Box.free(count));
    optimum = weight * (Vectors.dot(costs, plain) + termValues);
    scale = weight * (Vectors.norm(costs) * Vectors.norm(plain) + Math.abs(termValues));
  }

  /** An orthonormal basis, by Gram–Schmidt. */
  private double[][] basis(int n) {
    double[][] q = data.normal(n, n);
    for (int k = 0; k < n; k++) {
      for (int pass = 0; pass < 2 * k; pass++) {
        Vectors.addScaled(-Vectors.dot(q[k], q[pass % k]), q[pass % k], q[k]);
      }
      Vectors.scale(1 / Vectors.norm(q[k]), q[k]);
    }
    return q;
  }

  /** Σ value(k)·u_k·v_kᵀ. */
  private static double[] compose(double[][] u, double[][] v, IntToDoubleFunction value) {
    double[] sum = new double[u.length * v.length];
    for (int k = 0; k < Math.min(u.length, v.length); k++) {
      double own = value.applyAsDouble(k);
      for (int p = 0; p < sum.length; p++) {
        sum[p] += own * (u[k][p / v.length] * v[k][p % v.length]);
      }
    }
    return sum;
  }

  private double positive() {
    return 0.2 + data.random.nextDouble();
  }

  /** Returns how many of the variable's directions the cone leaves free. */
  private int addVariable(int n) {
    int rank = 1 + data.random.nextInt(n - 1);
    double[][] q = basis(n);
    double[] slack = compose(q, q, k -> k < rank ? positive() : 0);
    double[][] a = new double[n * n][count];
    for (int p = 0; p < n * n; p++) {
      int j = scalars + Symmetric.place(n, p / n, p % n);
      a[p][j] = 1;
      plain[j] = slack[p];
      inward[j] = p / n == p % n ? 1 : 0;
    }
    addCone(new SemidefiniteCone(n), a, slack, compose(q, q, k -> k < rank ? 0 : positive()));
    return Symmetric.triangleSize(rank);
  }

  /** Returns how many directions it holds. */
  private int addInequality(int n) {
    int rank = data.random.nextInt(n);
    double[][] q = basis(n);
    double[][] a = symmetricCoefficients(n);
    for (int p = 0; p < n * n; p++) {
      a[p][0] = p / n == p % n ? positive() : 0;
    }
    double[] slack = compose(q, q, k -> k < rank ? positive() : 0);
    addCone(new SemidefiniteCone(n), a, slack, compose(q, q, k -> k < rank ? 0 : positive()));
    return Symmetric.triangleSize(n - rank);
  }

  private double[][] symmetricCoefficients(int n) {
    double[][] a = new double[n * n][count];
    int kind = data.random.nextInt(3);
    for (int j = 0; j < scalars; j++) {
      double[] v = data.normal(n);
      for (int p = 0; p < n * n; p++) {
        double drawn = kind == 1 && data.chance(0.6) ? 0 : data.random.nextGaussian();
        a[p][j] = kind == 2 ? v[p / n] * v[p % n] : p / n > p % n ? a[p % n * n + p / n][j] : drawn;
      }
    }
    return a;
  }

  private void addSecondOrder() {
    double[] slack = data.normal(4);
    slack[0] = 0;
    slack[0] = Vectors.norm(slack);
    double[][] a = new double[4][count];
    Arrays.setAll(a, i -> Arrays.copyOf(data.normal(scalars), count));
    Arrays.stream(a).forEach(row -> row[0] = 0);
    a[0][0] = 1;
    double[] dual = {slack[0], -slack[1], -slack[2], -slack[3]};
    addCone(Cone.secondOrder(4), a, slack, dual);
  }

  private void addCone(Cone cone, double[][] a, double[] slack, double[] dual) {
    double size = data.decades(decades);
    pull(a, dual, 1);
    Vectors.scale(weight / size, dual);
    duals.add(dual);
    constraints.add(
        new ConeConstraint(
            "cone " + constraints.size(),
            matrix(a, size),
            Selection.all(count),
            offsets(a, slack, size),
            cone));
  }

  /** So many equalities, and an inequality that binds and one that does not. */
  private void addRows(int equalities) {
    double size = data.decades(decades);
    double[][] a = data.normal(equalities + 2, count);
    double[] dual = data.normal(a.length);
    double[] slack = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      a[i][0] = 0;
      a[i][0] = (i < equalities ? 0 : 1) - Vectors.dot(a[i], inward);
    }
    dual[equalities] = positive();
    dual[equalities + 1] = 0;
    slack[equalities + 1] = positive();
    pull(a, dual, 1);
    Vectors.scale(-weight / size, dual);
    duals.add(dual);
    double[] lower = offsets(a, slack, size);
    double[] upper = lower.clone();
    Arrays.fill(upper, equalities, upper.length, Data.INF);
    constraints.add(
        new LinearConstraint("rows", matrix(a, size), Selection.all(count), lower, upper));
  }

  private void addTerms() {
    if (data.chance(0.2)) {
      double[][] identity = new double[count][count];
      for (int j = 0; j < count; j++) {
        identity[j][j] = 1;
      }
      double[] residuals = data.normal(count);
      pull(identity, residuals, -2);
      termValues += Vectors.dot(residuals, residuals);
      double[] b = offsets(identity, residuals, 1);
      add(data.rows(inUnits(identity, 1), b, new SquaredLoss(), Reduction.SUM));
    }
    int n = 2 + data.random.nextInt(5);
    double[][] q = basis(n);
    double[] values = data.random.doubles(n, 0.2, 1).toArray();
    // The top two values meet, so that the optimum lies on a kink.
    IntToDoubleFunction meeting = k -> k < 2 ? 1.5 : values[k];
    IntToDoubleFunction shares = k -> k == 0 ? 0.3 : k == 1 ? 0.7 : 0;
    switch (data.random.nextInt(6)) {
      case 0 ->
          addSpectral(
              new LargestEigenvalue(n),
              symmetricCoefficients(n),
              compose(q, q, meeting),
              compose(q, q, shares),
              1.5);
      case 1 -> {
        double[][] v = basis(2 + data.random.nextInt(5));
        double[][] a = data.normal(n * v.length, count);
        addSpectral(
            new LargestSingularValue(n, v.length),
            a,
            compose(q, v, meeting),
            compose(q, v, shares),
            1.5);
      }
      case 2 ->
          addSpectral(
              new NegativeLogDeterminant(n),
              symmetricCoefficients(n),
              compose(q, q, k -> values[k]),
              compose(q, q, k -> -1 / values[k]),
              -Arrays.stream(values).map(Math::log).sum());
      default -> {}
    }
  }

  private void addSpectral(
      SpectralFunction function, double[][] a, double[] at, double[] subgradient, double value) {
    pull(a, subgradient, -1);
    termValues += value;
    add(new SpectralTerm(function, matrix(a, 1), offsets(a, at, 1)));
  }

  private void add(Term term) {
    terms.add(new PlacedTerm(term, weight, Selection.all(count)));
  }

  /** c += factor·Aᵀz. */
  private void pull(double[][] a, double[] z, double factor) {
    for (int i = 0; i < a.length; i++) {
      Vectors.addScaled(factor * z[i], a[i], costs);
    }
  }

  private double[] offsets(double[][] a, double[] value, double size) {
    double[] b = new double[a.length];
    Arrays.setAll(b, i -> size * (Vectors.dot(a[i], plain) - value[i]));
    return b;
  }

  private double[][] inUnits(double[][] a, double size) {
    double[][] scaled = new double[a.length][count];
    for (int i = 0; i < a.length; i++) {
      double[] row = a[i];
      Arrays.setAll(scaled[i], j -> size * row[j] / units[j]);
    }
    return scaled;
  }

  private Matrix matrix(double[][] a, double size) {
    double[][] scaled = inUnits(a, size);
    if (data.chance(0.5)) {
      return data.matrix(scaled);
    }
    Triplets entries = new Triplets();
    for (int p = 0; p < a.length * count; p++) {
      if (a[p / count][p % count] != 0) {
        entries.add(p / count, p % count, scaled[p / count][p % count]);
      }
    }
    return entries.toMatrix(a.length, count);
  }
}
