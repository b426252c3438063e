package dev.switchback.function;

import dev.switchback.function.loss.AsymmetricSquaredLoss;
import dev.switchback.function.loss.EntropyLoss;
import dev.switchback.function.loss.ExponentialLoss;
import dev.switchback.function.loss.PowerLoss;
import dev.switchback.function.softmax.ScoreGroups;
import dev.switchback.function.softmax.SoftmaxTerm;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A random term beside a slow, obvious twin that follows the definition in the manual. */
record Specimen(Term term, ToDoubleFunction<double[]> twin) {
  /** Logarithms are kept finite for the points with ‖x‖∞ up to this. */
  static final double RANGE = 5;

  enum Kind {
    AFFINE,
    ABSOLUTE,
    SQUARED,
    HUBER,
    QUANTILE,
    HINGE,
    LOGISTIC,
    NEGATIVE_LOG,
    DISTANCE,
    PENALTY,
    LINEAR,
    QUADRATIC,
    NORM,
    MAX,
    SUM,
    PLACED,
    EXPECTILE,
    EXPONENTIAL,
    ENTROPY,
    POWER,
    SOFTMAX
  }

  private interface RowLoss {
    double at(int row, double[] x);
  }

  static Specimen of(Kind kind, int n, Draw draw) {
    double[][] a = draw.normalRows(draw.random.nextInt(1, 40), n);
    double[] b = draw.normal(a.length, 1);
    return switch (kind) {
      case LINEAR -> new Specimen(new LinearTerm(a[0], b[0]), x -> dot(a[0], x) + b[0]);
      case QUADRATIC -> quadratic(a, b[0], draw);
      case NORM -> norm(a, b, draw);
      case PENALTY -> penalty(n, draw);
      case MAX, SUM -> pair(kind, plain(n, draw), plain(n, draw));
      case PLACED -> placed(n, draw);
      case SOFTMAX -> softmax(n, draw);
      default -> rowTerm(kind, a, b, draw);
    };
  }

  /** Whether its subgradients may grow faster than linearly, or without bound near an edge. */
  boolean steep() {
    return term instanceof RowTerm reduced
        && reduced.rows() instanceof LossRows rows
        && Stream.of(ExponentialLoss.class, EntropyLoss.class, PowerLoss.class)
            .anyMatch(type -> type.isInstance(rows.loss()));
  }

  private static Specimen plain(int n, Draw draw) {
    return of(Kind.values()[draw.random.nextInt(Kind.MAX.ordinal())], n, draw);
  }

  private static Specimen rowTerm(Kind kind, double[][] a, double[] b, Draw draw) {
    double t = draw.random.nextDouble(0.05, 0.95);
    double[] y = Arrays.stream(b).map(Math::signum).toArray();
    double p = new double[] {-t, t, 1 + t}[kind == Kind.POWER ? draw.random.nextInt(3) : 2];
    if (kind == Kind.NEGATIVE_LOG || kind == Kind.ENTROPY || p < 1) {
      Arrays.setAll(b, i -> -RANGE * Vectors.sumAbs(a[i]) - t);
    }
    if (kind == Kind.EXPONENTIAL) {
      Arrays.setAll(b, i -> RANGE * Vectors.sumAbs(a[i]) / 2);
    }
    Matrix matrix = draw.matrix(a);
    Rows rows =
        switch (kind) {
          case AFFINE -> new LossRows(matrix, b, KinkedLoss.AFFINE);
          case ABSOLUTE -> new LossRows(matrix, b, KinkedLoss.ABSOLUTE);
          case SQUARED -> new LossRows(matrix, b, new SquaredLoss());
          case HUBER -> new LossRows(matrix, b, new HuberLoss(t));
          case QUANTILE -> new LossRows(matrix, b, KinkedLoss.quantile(t));
          case HINGE -> LossRows.hinge(matrix, y);
          case LOGISTIC -> LossRows.logistic(matrix, y);
          case NEGATIVE_LOG -> LossRows.negativeLog(matrix, b, Vectors.filled(b.length, t));
          case EXPECTILE -> new LossRows(matrix, b, new AsymmetricSquaredLoss(t, 1 - t));
          case EXPONENTIAL -> new LossRows(matrix, b, new ExponentialLoss());
          case ENTROPY -> new LossRows(matrix, b, new EntropyLoss());
          case POWER -> new LossRows(matrix, b, new PowerLoss(p));
          default -> new DistanceRows(matrix);
        };
    RowLoss loss =
        (i, x) -> {
          double r = dot(a[i], x) - b[i];
          return switch (kind) {
            case AFFINE -> r;
            case ABSOLUTE -> Math.abs(r);
            case SQUARED -> r * r;
            case HUBER -> Math.abs(r) <= t ? r * r / 2 : t * (Math.abs(r) - t / 2);
            case QUANTILE -> Math.max(-t * r, (1 - t) * r);
            case HINGE -> Math.max(0, 1 - y[i] * dot(a[i], x));
            case LOGISTIC -> Math.log(1 + Math.exp(-y[i] * dot(a[i], x)));
            case NEGATIVE_LOG -> -Math.log(r);
            case EXPECTILE -> (r < 0 ? t : 1 - t) * r * r;
            case EXPONENTIAL -> Math.exp(r);
            case ENTROPY -> r * Math.log(r);
            case POWER -> (p > 0 && p < 1 ? -1 : 1) * Math.pow(Math.abs(r), p);
            default ->
                Math.sqrt(
                    IntStream.range(0, x.length)
                        .mapToDouble(j -> Math.pow(x[j] - a[i][j], 2))
                        .sum());
          };
        };
    return reduced(rows, loss, draw);
  }

  private static Specimen penalty(int n, Draw draw) {
    boolean ridge = draw.random.nextBoolean();
    double[] b = draw.normal(n, draw.random.nextInt(2));
    Loss loss = ridge ? new SquaredLoss() : KinkedLoss.ABSOLUTE;
    Rows rows = new LossRows(SparseMatrix.identity(n), b, loss);
    return reduced(rows, (j, x) -> Math.pow(Math.abs(x[j] - b[j]), ridge ? 2 : 1), draw);
  }

  private static Specimen reduced(Rows rows, RowLoss loss, Draw draw) {
    Reduction.Kind kind = Reduction.Kind.values()[draw.random.nextInt(5)];
    double alpha = kind == Reduction.Kind.CVAR ? draw.random.nextDouble(0.98) : 0;
    boolean weighted = draw.random.nextBoolean();
    double[] w = weighted ? draw.positive(rows.count(), 1, 0.2) : Vectors.filled(rows.count(), 1);
    return new Specimen(
        new RowTerm(rows, new Reduction(kind, alpha), weighted ? w : null),
        x -> {
          double[] losses = IntStream.range(0, w.length).mapToDouble(i -> loss.at(i, x)).toArray();
          return reduce(kind, alpha, w, losses);
        });
  }

  private static double reduce(Reduction.Kind kind, double alpha, double[] w, double[] losses) {
    double[] scaled = IntStream.range(0, w.length).mapToDouble(i -> w[i] * losses[i]).toArray();
    double top = Arrays.stream(scaled).max().orElseThrow();
    double total = Arrays.stream(w).sum();
    return switch (kind) {
      case SUM -> dot(w, losses);
      case MEAN -> dot(w, losses) / total;
      case MAX -> top;
      case LOG_SUM_EXP -> top + Math.log(Arrays.stream(scaled).map(v -> Math.exp(v - top)).sum());
      // Rockafellar and Uryasev's minimum over a threshold, which lies at one of the losses.
      case CVAR ->
          Arrays.stream(losses)
              .map(
                  t ->
                      t
                          + dot(w, Arrays.stream(losses).map(v -> Math.max(0, v - t)).toArray())
                              / (total * (1 - alpha)))
              .min()
              .orElseThrow();
    };
  }

  private static Specimen softmax(int n, Draw draw) {
    int classes = n % 2 == 0 ? 2 : n % 3 == 0 ? 3 : 1;
    int width = n / classes;
    int[] starts =
        IntStream.rangeClosed(0, 30)
            .filter(i -> i % 30 == 0 || draw.random.nextBoolean())
            .toArray();
    double[][] a = draw.normalRows(30, width);
    double[][] b = draw.normalRows(classes, 30);
    double[] w = draw.positive(starts.length - 1, 1, 0);
    return new Specimen(
        new SoftmaxTerm(new ScoreGroups(draw.matrix(a), starts, b, w)),
        x -> {
          double sum = 0;
          for (int g = 0; g < w.length; g++) {
            double total = 0;
            for (int k = 0; k < classes; k++) {
              for (int i = starts[g]; i < starts[g + 1]; i++) {
                total +=
                    Math.exp(
                        dot(a[i], Arrays.copyOfRange(x, k * width, (k + 1) * width)) - b[k][i]);
              }
            }
            sum += w[g] * Math.log(total);
          }
          return sum;
        });
  }

  private static Specimen quadratic(double[][] root, double constant, Draw draw) {
    int n = root[0].length;
    double[][] p = new double[n][n];
    for (double[] row : root) {
      IntStream.range(0, n * n).forEach(k -> p[k / n][k % n] += row[k / n] * row[k % n]);
    }
    double[] q = draw.normal(n, draw.random.nextInt(2));
    return new Specimen(
        new QuadraticTerm(draw.matrix(p), q, constant),
        x ->
            Arrays.stream(root).mapToDouble(row -> Math.pow(dot(row, x), 2) / 2).sum()
                + dot(q, x)
                + constant);
  }

  private static Specimen norm(double[][] a, double[] b, Draw draw) {
    double p = new double[] {1, 1.5, 2, 3.3, Double.POSITIVE_INFINITY}[draw.random.nextInt(5)];
    return new Specimen(
        NormTerm.of(draw.matrix(a), b, p),
        x -> {
          DoubleStream sizes =
              IntStream.range(0, a.length).mapToDouble(i -> Math.abs(dot(a[i], x) - b[i]));
          return Double.isInfinite(p)
              ? sizes.max().orElseThrow()
              : Math.pow(sizes.map(r -> Math.pow(r, p)).sum(), 1 / p);
        });
  }

  private static Specimen pair(Kind kind, Specimen first, Specimen second) {
    List<Term> both = List.of(first.term, second.term);
    return kind == Kind.MAX
        ? new Specimen(new MaxTerm(both), x -> Math.max(first.at(x), second.at(x)))
        : new Specimen(new SumTerm(both), x -> first.at(x) + second.at(x));
  }

  private static Specimen placed(int n, Draw draw) {
    int[] over = draw.random.ints(0, n).distinct().limit(draw.random.nextInt(1, n + 1)).toArray();
    Specimen inner = plain(over.length, draw);
    double weight = draw.decades(2);
    return new Specimen(
        new PlacedTerm(inner.term, weight, Selection.of(n, over)),
        x -> weight * inner.at(Arrays.stream(over).mapToDouble(j -> x[j]).toArray()));
  }

  double at(double[] x) {
    return twin.applyAsDouble(x);
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(j -> a[j] * b[j]).sum();
  }
}
