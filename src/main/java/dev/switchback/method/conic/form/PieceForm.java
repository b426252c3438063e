package dev.switchback.method.conic.form;

import dev.switchback.function.Reduction;
import dev.switchback.function.softmax.ScoreGroups;
import dev.switchback.function.structure.Cone;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.sparse.SquareRoot;
import dev.switchback.method.conic.ConicPoint;
import dev.switchback.verify.duality.PieceDual;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Adds one piece to a sum in conic form. Each method returns the way back from a conic point to the
 * piece's multipliers.
 *
 * @param gram whether a tall sum of squares may become AᵀA, which squares its condition number
 */
record PieceForm(ConicBuilder builder, Summation sum, Piece piece, boolean gram)
    implements Shape.Visitor<Function<ConicPoint, PieceDual>> {

  /** Adds all the pieces, and ends the sum. */
  static Function<ConicPoint, List<PieceDual>> addAll(
      ConicBuilder builder, Summation sum, List<Piece> pieces, boolean gram) {
    List<Function<ConicPoint, PieceDual>> duals = new ArrayList<>();
    for (Piece piece : pieces) {
      duals.add(piece.shape().accept(new PieceForm(builder, sum, piece, gram)));
    }
    sum.finish();
    return point -> duals.stream().map(dual -> dual.apply(point)).toList();
  }

  @Override
  public Function<ConicPoint, PieceDual> linear(Shape.Linear shape) {
    sum.add(piece.weight(), shape.coefficients(), piece.over());
    sum.addConstant(piece.weight() * shape.constant());
    return point -> PieceDual.TANGENT;
  }

  /** Outside the objective, 2·t·1 ≥ ‖Fx‖² for P = FᵀF. */
  @Override
  public Function<ConicPoint, PieceDual> quadratic(Shape.Quadratic shape) {
    Function<ConicPoint, PieceDual> tangent =
        linear(new Shape.Linear(shape.coefficients(), shape.constant()));
    if (sum.isObjective()) {
      builder.addQuadratic(shape.matrix(), piece.over(), piece.weight());
      return tangent;
    }
    builder.allowance.take(
        Double.BYTES * shape.matrix().entries(), Double.BYTES * shape.matrix().entries());
    SquareRoot root = SquareRoot.of(shape.matrix(), builder.allowance);
    builder.onClose(root::close);
    int rank = root.factor().rows();
    if (rank == 0) {
      return tangent;
    }
    int first = addCone(Cone.rotated(2 + rank), root.factor());
    builder.addConstant(first - 1, 1);
    return point -> {
      double weight = sum.multiplier(point) * piece.weight();
      double[] image = negated(point, first, rank);
      Vectors.scale(1 / weight, image);
      return weight > 0 && Vectors.isFinite(image)
          ? PieceDual.of(root.preimage(image, own(point)))
          : PieceDual.TANGENT;
    };
  }

  /** The piece's variables. A conic point has further ones after the user's. */
  private double[] own(ConicPoint point) {
    return IntStream.range(0, piece.over().size())
        .mapToDouble(j -> point.x()[piece.over().index(j)])
        .toArray();
  }

  /** A cone that starts with a new variable of the sum and ends with Ax. Returns Ax's first row. */
  private int addCone(Cone cone, Matrix matrix) {
    int bound = builder.addVariables(1);
    sum.add(bound, piece.weight());
    int head = builder.addCones(1, cone);
    builder.add(head, bound, 1);
    int first = head + cone.size() - matrix.rows();
    int[] rows = IntStream.range(first, first + matrix.rows()).toArray();
    builder.addData(matrix, piece.over(), rows, Vectors.filled(rows.length, 1));
    return first;
  }

  private static double[] negated(ConicPoint point, int first, int count) {
    double[] values = Arrays.copyOfRange(point.z(), first, first + count);
    Vectors.scale(-1, values);
    return values;
  }

  @Override
  public Function<ConicPoint, PieceDual> losses(Shape.Losses shape) {
    if (sum.isObjective() && gram && LeastSquaresForm.suits(shape)) {
      LeastSquaresForm.add(builder, piece, shape);
      return point -> PieceDual.TANGENT;
    }
    if (sum.isObjective() && builder.separable != null && CurveForm.suits(shape)) {
      return new CurveForm(builder, builder.separable, piece, shape)::dual;
    }
    return new LossForm(builder, sum, piece, shape)::dual;
  }

  /** For each group a t with Σ exp(z − t) ≤ 1. */
  @Override
  public Function<ConicPoint, PieceDual> softmax(Shape.Softmax shape) {
    ScoreGroups groups = shape.groups();
    int m = groups.matrix().rows();
    int scores = Math.multiplyExact(m, groups.classes());
    int levels = builder.addVariables(groups.count());
    int shares = builder.addVariables(scores);
    int totals = builder.addLinearRows(groups.count(), false);
    int cones = builder.addCones(scores, Cone.EXPONENTIAL);
    int[][] exponents = new int[groups.classes()][m];
    for (int g = 0; g < groups.count(); g++) {
      sum.add(levels + g, piece.weight() * groups.weights()[g]);
      builder.addConstant(totals + g, 1);
      for (int k = 0; k < exponents.length; k++) {
        for (int i = groups.start(g); i < groups.start(g + 1); i++) {
          int score = k * m + i;
          builder.add(totals + g, shares + score, -1);
          builder.add(cones + 3 * score, shares + score, 1);
          builder.addConstant(cones + 3 * score + 1, 1);
          exponents[k][i] = cones + 3 * score + 2;
          builder.add(exponents[k][i], levels + g, -1);
          builder.addConstant(exponents[k][i], -groups.offsets(k)[i]);
        }
      }
    }
    for (int k = 0; k < exponents.length; k++) {
      builder.addEntries(
          groups.matrix(), groups.variables(piece.over(), k), exponents[k], Vectors.filled(m, 1));
    }
    return point ->
        PieceDual.of(
            IntStream.range(0, scores)
                .mapToDouble(score -> -point.z()[cones + 3 * score + 2])
                .toArray());
  }

  @Override
  public Function<ConicPoint, PieceDual> distances(Shape.Distances shape) {
    ReductionForm reduction =
        ReductionForm.of(builder, sum, piece.weight(), shape.reduction(), shape.weights());
    int[] kept = reduction.kept();
    int n = piece.over().size();
    int lengths = builder.addVariables(kept.length);
    int cones = builder.addCones(kept.length, Cone.secondOrder(n + 1));
    builder.allowance.takeEntries((long) kept.length * n);
    for (int k = 0; k < kept.length; k++) {
      int head = cones + k * (n + 1);
      reduction.add(builder, sum, k, lengths + k, 1);
      builder.add(head, lengths + k, 1);
      for (int j = 0; j < n; j++) {
        builder.add(head + 1 + j, piece.over().index(j), 1);
      }
      shape.points().forEachEntry(kept[k], (j, value) -> builder.addConstant(head + 1 + j, -value));
    }
    return point -> {
      double[] vectors = new double[shape.weights().length * n];
      for (int k = 0; k < kept.length; k++) {
        System.arraycopy(negated(point, cones + k * (n + 1) + 1, n), 0, vectors, kept[k] * n, n);
      }
      return new PieceDual(vectors, reduction.shares(point), List.of());
    };
  }

  @Override
  public Function<ConicPoint, PieceDual> norm(Shape.EuclideanNorm shape) {
    int count = shape.matrix().rows();
    int first = addCone(Cone.secondOrder(1 + count), shape.matrix());
    for (int i = 0; i < count; i++) {
      builder.addConstant(first + i, -shape.offsets()[i]);
    }
    return point -> PieceDual.of(negated(point, first, count));
  }

  /** t = Σ v_i, with v_i^(1/p)·t^(1 − 1/p) ≥ |r_i|. */
  @Override
  public Function<ConicPoint, PieceDual> powerNorm(Shape.PowerNorm shape) {
    int count = shape.matrix().rows();
    int bound = builder.addVariables(1 + count);
    sum.add(bound, piece.weight());
    int total = builder.addLinearRows(1, true);
    builder.add(total, bound, -1);
    int residuals = builder.addVariables(count);
    int first = builder.addLinearRows(count, true);
    int cones = builder.addCones(count, Cone.power(1 / shape.order()));
    for (int i = 0; i < count; i++) {
      builder.add(total, bound + 1 + i, 1);
      builder.add(cones + 3 * i, bound + 1 + i, 1);
      builder.add(cones + 3 * i + 1, bound, 1);
      builder.add(cones + 3 * i + 2, residuals + i, 1);
      builder.add(first + i, residuals + i, -1);
      builder.addConstant(first + i, -shape.offsets()[i]);
    }
    int[] rows = IntStream.range(first, first + count).toArray();
    builder.addData(shape.matrix(), piece.over(), rows, Vectors.filled(count, 1));
    return point -> PieceDual.of(negated(point, first, count));
  }

  @Override
  public Function<ConicPoint, PieceDual> spectral(Shape.Spectral shape) {
    return new SpectralForm(builder, sum, piece, shape).add();
  }

  @Override
  public Function<ConicPoint, PieceDual> maximum(Shape.Maximum shape) {
    int count = shape.branches().size();
    ReductionForm largest =
        ReductionForm.of(builder, sum, piece.weight(), Reduction.MAX, Vectors.filled(count, 1));
    List<Function<ConicPoint, List<PieceDual>>> branches = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      List<Piece> pieces = Piece.of(shape.branches().get(k), piece.over());
      branches.add(addAll(builder, Summation.against(builder, largest.rows()[k]), pieces, gram));
    }
    return point ->
        new PieceDual(
            new double[0],
            largest.shares(point),
            branches.stream().map(branch -> branch.apply(point)).toList());
  }

  @Override
  public Function<ConicPoint, PieceDual> oracle() {
    throw new IllegalArgumentException("an oracle has no conic form");
  }
}
