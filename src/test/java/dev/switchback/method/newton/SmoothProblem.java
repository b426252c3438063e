package dev.switchback.method.newton;

import dev.switchback.function.HuberLoss;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.Loss;
import dev.switchback.function.LossRows;
import dev.switchback.function.NormTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.function.loss.AsymmetricSquaredLoss;
import dev.switchback.function.loss.ExponentialLoss;
import dev.switchback.function.loss.PowerLoss;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Seeded regressions with any loss and penalty, on well or badly behaved columns. */
public final class SmoothProblem implements AutoCloseable {
  /** The losses. */
  public enum Family {
    SQUARES,
    LOGISTIC,
    HUBER,
    POISSON,
    LOG_SUM_EXP,
    EXPECTILE,
    SQUARED_HINGE,
    POWER,
    QUANTILE,
    HINGE,
    CVAR,
    CHEBYSHEV
  }

  /** What is added to the loss. All but the box leave the intercept alone. */
  public enum Addition {
    NONE,
    RIDGE,
    LASSO,
    ELASTIC_NET,
    GROUPS,
    SPARSE_GROUPS,
    NON_NEGATIVE,
    BOXED_LASSO,
    SIMPLEX,
    /** A budget, ranges for the differences of neighbours, and a box. */
    CONSTRAINED
  }

  /** The columns. The last one is an intercept. */
  public enum Design {
    PLAIN,
    SCALED,
    CORRELATED,
    UNCENTRED,
    HEAVY_TAILED,
    /** Rare indicators, and a column that is there twice. */
    DUMMIES,
    SPARSE
  }

  private final int m;
  private final int n;
  private final SplittableRandom random;
  private final double[] scales;
  private final Matrix matrix;
  private final List<Term> terms = new ArrayList<>();
  private final Box box;
  private final List<Constraint> constraints = new ArrayList<>();
  private Domain domain;

  public SmoothProblem(Family family, Addition addition, Design design, int m, int n, long seed) {
    this.m = m;
    this.n = n;
    random = new SplittableRandom(seed);
    scales =
        random.doubles(n, -4, 4).map(e -> design == Design.SCALED ? Math.pow(10, e) : 1).toArray();
    matrix = design == Design.SPARSE ? sparse() : dense(design);
    box = Box.free(n);
    domain = box;
    terms.add(loss(family, signal(addition)));
    add(addition, family == Family.LOG_SUM_EXP ? 1.0 / m : 1);
  }

  public Program program() {
    return new Program(new SumTerm(terms), constraints, domain);
  }

  private Matrix dense(Design design) {
    DenseMatrix dense = DenseMatrix.zeros(m, n);
    double[] row = new double[n];
    for (int i = 0; i < m; i++) {
      double common = random.nextGaussian();
      for (int j = 0; j < n; j++) {
        double own = random.nextGaussian();
        row[j] =
            switch (design) {
              case CORRELATED -> j == 0 ? own : 0.99 * row[j - 1] + 0.14 * own;
              case UNCENTRED -> 100 + own;
              case HEAVY_TAILED -> own * Math.exp(1.2 * random.nextGaussian()) / 3;
              case DUMMIES -> j == 1 ? row[0] : j % 3 > 0 ? own : own > 2.3 || i % n == j ? 1 : 0;
              default -> scales[j] * (own + 0.3 * common);
            };
      }
      row[n - 1] = scales[n - 1];
      dense.setRow(i, row);
    }
    return dense;
  }

  private Matrix sparse() {
    int each = Math.min(n, 12);
    int[] rows = IntStream.range(0, m * each).map(k -> k / each).toArray();
    int[] columns =
        IntStream.range(0, m * each)
            .map(k -> k % each == 0 ? n - 1 : (int) ((n - 1) * Math.pow(random.nextDouble(), 2)))
            .toArray();
    double[] values =
        IntStream.range(0, m * each)
            .mapToDouble(k -> k % each == 0 ? 1 : random.nextGaussian())
            .toArray();
    return SparseMatrix.ofTriplets(m, n, rows, columns, values);
  }

  /** Ax for some x, centred and with a root mean square of 1. */
  private double[] signal(Addition addition) {
    int used =
        addition == Addition.NONE || addition == Addition.RIDGE || addition == Addition.NON_NEGATIVE
            ? n
            : 30;
    double[] x = new double[n];
    Arrays.setAll(x, j -> j < used ? random.nextGaussian() / scales[j] : 0);
    double[] signal = new double[m];
    matrix.multiply(x, signal);
    double mean = Vectors.sum(signal) / m;
    Arrays.setAll(signal, i -> signal[i] - mean);
    Vectors.scale(Math.sqrt(m) / Math.max(1e-9, Vectors.norm(signal)), signal);
    return signal;
  }

  private Term loss(Family family, double[] signal) {
    double[] b =
        Arrays.stream(signal)
            .map(s -> 5 * s + random.nextGaussian() * Math.exp(0.5 * random.nextGaussian()))
            .toArray();
    double[] labels =
        Arrays.stream(signal)
            .map(s -> random.nextDouble() * (1 + Math.exp(-2 * s)) < 1 ? 1 : -1)
            .toArray();
    return switch (family) {
      case SQUARES -> sum(new LossRows(matrix, b, new SquaredLoss()));
      case LOGISTIC -> sum(LossRows.logistic(matrix, labels));
      case QUANTILE -> sum(new LossRows(matrix, b, KinkedLoss.quantile(0.8)));
      case HINGE -> sum(LossRows.hinge(matrix, labels));
      case CVAR -> tail(b, Reduction.cvar(0.9), 0.1 * m);
      case CHEBYSHEV -> tail(b, Reduction.MAX, 0.05 * m);
      case HUBER -> sum(new LossRows(matrix, b, new HuberLoss(1.345)));
      case EXPECTILE -> sum(new LossRows(matrix, b, new AsymmetricSquaredLoss(0.9, 0.1)));
      case POWER -> sum(new LossRows(matrix, b, new PowerLoss(random.nextBoolean() ? 1.5 : 3)));
      case SQUARED_HINGE ->
          sum(
              new LossRows(matrix, b, AsymmetricSquaredLoss.POSITIVE_PART),
              new LossRows(
                  matrix,
                  Arrays.stream(b).map(v -> v - 0.5).toArray(),
                  new AsymmetricSquaredLoss(1, 0)));
      case POISSON, LOG_SUM_EXP -> {
        double[] counts =
            Arrays.stream(signal)
                .map(s -> 1 + Math.floor(Math.exp(Math.min(4, s)) * random.nextExponential()))
                .toArray();
        boolean raking = family == Family.LOG_SUM_EXP;
        Vectors.scale(raking ? -1 / Vectors.sum(counts) : -1, counts);
        double[] c = new double[n];
        matrix.addTransposed(0, m, counts, c);
        Loss loss = raking ? KinkedLoss.AFFINE : new ExponentialLoss();
        Term rows =
            new RowTerm(
                new LossRows(matrix, new double[m], loss),
                raking ? Reduction.LOG_SUM_EXP : Reduction.SUM,
                null);
        yield new SumTerm(List.of(rows, new LinearTerm(c, 0)));
      }
    };
  }

  private Term tail(double[] b, Reduction reduction, double weight) {
    double[] rowWeights = random.doubles(m, 0.5, 1.5).toArray();
    return new PlacedTerm(
        new RowTerm(new LossRows(matrix, b, KinkedLoss.quantile(0.4)), reduction, rowWeights),
        weight,
        Selection.all(n));
  }

  private void constrain() {
    double[] one = {1};
    constraints.add(
        new LinearConstraint(
            "budget",
            SparseMatrix.ofRows(n, new int[] {0, n}, IntStream.range(0, n).toArray(), scales),
            Selection.all(n),
            one,
            one));
    int[] rows = IntStream.range(0, 2 * n - 2).map(k -> k / 2).toArray();
    int[] columns = IntStream.range(0, rows.length).map(k -> (k + 1) / 2).toArray();
    double[] values =
        IntStream.range(0, rows.length)
            .mapToDouble(k -> (k % 2 * 2 - 1) * scales[columns[k]])
            .toArray();
    constraints.add(
        new LinearConstraint(
            "steps",
            SparseMatrix.ofTriplets(n - 1, n, rows, columns, values),
            Selection.all(n),
            Vectors.filled(n - 1, -0.5),
            Vectors.filled(n - 1, 0.8)));
    Arrays.setAll(box.lower(), j -> -0.2 / scales[j]);
  }

  private static Term sum(LossRows... rows) {
    return new SumTerm(
        Arrays.stream(rows).map(each -> new RowTerm(each, Reduction.SUM, null)).toList());
  }

  private void add(Addition addition, double unit) {
    double lambda = unit * 1.5 * Math.sqrt(m);
    switch (addition) {
      case NONE -> {}
      case SIMPLEX -> domain = new Simplex(n, 3);
      case CONSTRAINED -> constrain();
      case RIDGE -> penalise(new SquaredLoss(), unit / 2, 2);
      case LASSO -> penalise(KinkedLoss.ABSOLUTE, lambda, 1);
      case ELASTIC_NET -> {
        penalise(KinkedLoss.ABSOLUTE, lambda, 1);
        penalise(new SquaredLoss(), lambda, 2);
      }
      case GROUPS -> addGroups(2 * lambda);
      case SPARSE_GROUPS -> {
        addGroups(lambda);
        penalise(KinkedLoss.ABSOLUTE, lambda / 2, 1);
      }
      case NON_NEGATIVE -> Arrays.fill(box.lower(), 0, n - 1, 0);
      case BOXED_LASSO -> {
        penalise(KinkedLoss.ABSOLUTE, lambda, 1);
        Arrays.setAll(box.lower(), j -> -0.2 / scales[j]);
        Arrays.setAll(box.upper(), j -> 0.3 / scales[j]);
      }
    }
  }

  private void penalise(Loss loss, double weight, int power) {
    double[] weights = Arrays.stream(scales, 0, n - 1).map(s -> Math.pow(s, power)).toArray();
    Term term =
        new RowTerm(
            new LossRows(SparseMatrix.identity(n - 1), new double[n - 1], loss),
            Reduction.SUM,
            weights);
    terms.add(new PlacedTerm(term, weight, Selection.of(n, IntStream.range(0, n - 1).toArray())));
  }

  private void addGroups(double weight) {
    for (int first = 0; first < n - 1; first += 5) {
      int[] group = IntStream.range(first, Math.min(n - 1, first + 5)).toArray();
      Term norm = NormTerm.of(SparseMatrix.identity(group.length), new double[group.length], 2);
      double scale = Arrays.stream(group).mapToDouble(j -> scales[j]).max().orElseThrow();
      terms.add(new PlacedTerm(norm, weight * scale, Selection.of(n, group)));
    }
  }

  @Override
  public void close() {
    matrix.close();
  }
}
