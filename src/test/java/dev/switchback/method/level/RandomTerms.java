package dev.switchback.method.level;

import dev.switchback.function.DistanceRows;
import dev.switchback.function.HuberLoss;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.LossRows;
import dev.switchback.function.MaxTerm;
import dev.switchback.function.NormTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.QuadraticTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Rows;
import dev.switchback.function.Selection;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.geometry.Domain;
import dev.switchback.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Terms of every kind whose values near a given point are about 1, often with kinks right on it.
 * Variable j is measured in units[j], and distances in one unit for all.
 */
record RandomTerms(Data data, double[] point, double[] units, double unit, Domain domain) {

  Term sum(int most) {
    List<Term> terms = new ArrayList<>();
    for (int k = data.random.nextInt(most); k >= 0; k--) {
      terms.add(new PlacedTerm(term(), data.decades(1), Selection.all(point.length)));
    }
    return new SumTerm(terms);
  }

  private Term term() {
    int n = point.length;
    return switch (data.random.nextInt(12)) {
      case 0 -> Data.penalty(n, KinkedLoss.ABSOLUTE, 1 / (n * unit));
      case 1 -> Data.penalty(n, new SquaredLoss(), 1 / (n * unit * unit));
      case 2 -> quadratic();
      case 3 -> norm();
      case 4 -> tied(sum(1), sum(1));
      case 5 -> distances();
      default -> rowTerm();
    };
  }

  double[][] rows(int count) {
    double[][] a = data.normal(count, point.length);
    double density = data.chance(0.2) ? 0.3 : 1;
    for (double[] row : a) {
      Arrays.setAll(row, j -> data.chance(density) ? row[j] / units[j] / Math.sqrt(row.length) : 0);
    }
    if (count > 2 && data.chance(0.1)) {
      a[1] = a[0].clone();
    }
    return a;
  }

  private int someRows() {
    return 1 + data.random.nextInt(3 * point.length + 2);
  }

  private double[] offsets(double[][] a) {
    double[] b = Data.times(a, point);
    double kinked = data.chance(0.5) ? data.random.nextDouble() : 0;
    Arrays.setAll(b, i -> b[i] + (data.chance(kinked) ? 0 : data.random.nextGaussian()));
    return b;
  }

  private Term quadratic() {
    double[][] p = Data.gram(rows(1 + data.random.nextInt(2 * point.length)));
    Arrays.stream(p).forEach(row -> Vectors.scale(1.0 / point.length, row));
    return new QuadraticTerm(data.matrix(p), rows(1)[0], data.random.nextGaussian());
  }

  private Term norm() {
    double[][] a = rows(someRows());
    double p = new double[] {1, 2, Data.INF}[data.random.nextInt(3)];
    Term norm = NormTerm.of(data.matrix(a), offsets(a), p);
    return new PlacedTerm(norm, Math.pow(a.length, -1 / p), Selection.all(point.length));
  }

  private Term tied(Term first, Term second) {
    double lift = first.value(point) - second.value(point) - (data.chance(0.7) ? 0 : 1);
    return new MaxTerm(
        List.of(first, Data.sum(second, new LinearTerm(new double[point.length], lift))));
  }

  private Term distances() {
    int[] over = IntStream.range(0, point.length).filter(j -> j == 0 || data.chance(0.8)).toArray();
    double[][] points = data.normal(1 + data.random.nextInt(20), over.length);
    for (double[] row : points) {
      double spread = data.chance(0.05) ? 0 : unit;
      Arrays.setAll(row, k -> point[over[k]] + spread * row[k]);
    }
    Term term = reduced(new DistanceRows(data.matrix(points)), false);
    return new PlacedTerm(term, 1 / unit, Selection.of(point.length, over));
  }

  private Term rowTerm() {
    double[][] a = rows(someRows());
    double[] labels = Arrays.stream(data.normal(a.length)).map(Math::signum).toArray();
    int kind = data.random.nextInt(8);
    if (kind == 7 && domain.bounded()) {
      double[] least = Vectors.filled(a.length, 0.5);
      double[] b = Arrays.stream(a).mapToDouble(row -> domain.minimum(row) - 0.5).toArray();
      return reduced(LossRows.negativeLog(data.matrix(a), b, least), true);
    }
    var matrix = data.matrix(a);
    return reduced(
        switch (kind) {
          case 0 -> new LossRows(matrix, offsets(a), KinkedLoss.AFFINE);
          case 1 -> new LossRows(matrix, offsets(a), new SquaredLoss());
          case 2 -> new LossRows(matrix, offsets(a), new HuberLoss(data.decades(1)));
          case 3 -> new LossRows(matrix, offsets(a), KinkedLoss.quantile(data.random.nextDouble()));
          case 4 -> LossRows.hinge(matrix, labels);
          case 5 -> LossRows.logistic(matrix, labels);
          default -> new LossRows(matrix, offsets(a), KinkedLoss.ABSOLUTE);
        },
        true);
  }

  /** A log-sum-exp of losses in a unit other than 1 would be a maximum or a mean. */
  private Term reduced(Rows rows, boolean unitless) {
    double[] weights = new double[rows.count()];
    Arrays.setAll(weights, i -> i > 0 && data.chance(0.1) ? 0 : data.decades(0.5));
    Reduction[] reductions = {
      Reduction.SUM,
      Reduction.MEAN,
      Reduction.MAX,
      Reduction.cvar(0.95 * data.random.nextDouble()),
      Reduction.LOG_SUM_EXP
    };
    Reduction reduction = reductions[data.random.nextInt(unitless ? 5 : 4)];
    Term term = new RowTerm(rows, reduction, data.chance(0.3) ? weights : null);
    double weight = reduction == Reduction.SUM ? 1.0 / rows.count() : 1;
    return new PlacedTerm(term, weight, Selection.all(rows.matrix().columns()));
  }
}
