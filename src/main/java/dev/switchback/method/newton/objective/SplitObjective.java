package dev.switchback.method.newton.objective;

import dev.switchback.function.KinkedLoss;
import dev.switchback.function.Reduction;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.verify.duality.PieceDual;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A program's objective as a smooth sum and the other pieces, which may form a penalty. */
public final class SplitObjective {
  private final List<Piece> pieces;
  private final List<Piece> others = new ArrayList<>();
  private final List<Piece> smooth = new ArrayList<>();
  private final List<Piece> kinked = new ArrayList<>();
  private final boolean[] isSmooth;
  private final int dimension;
  private final @Nullable Penalty penalty;

  /**
   * Reads no data matrix.
   *
   * @param roundsKinks whether kinked losses that are no penalty, linear constraints and a
   *     simplex's sum are set apart, to be rounded off
   */
  public SplitObjective(Program program, boolean roundsKinks) {
    dimension = program.dimension();
    pieces = Piece.of(program.objective(), dimension);
    isSmooth = new boolean[pieces.size()];
    PenaltyPieces gathered = new PenaltyPieces(dimension);
    boolean separable =
        program.constraints().stream()
            .allMatch(each -> roundsKinks && each instanceof LinearConstraint);
    for (int k = 0; k < isSmooth.length; k++) {
      Piece piece = pieces.get(k);
      if (isSmooth(piece.shape())) {
        smooth.add(piece);
        isSmooth[k] = true;
      } else if (separable && gathered.add(piece)) {
        others.add(piece);
      } else if (roundsKinks && isKinked(piece.shape())) {
        kinked.add(piece);
        isSmooth[k] = true;
      } else {
        others.add(piece);
        separable = false;
      }
    }
    Domain domain =
        roundsKinks && program.domain() instanceof Simplex
            ? new Box(new double[dimension], Vectors.filled(dimension, Double.POSITIVE_INFINITY))
            : program.domain();
    penalty = separable && domain instanceof Box box ? gathered.on(withoutBarriers(box)) : null;
  }

  /** The box without the lower bounds that a logarithm keeps by itself, and that never bind. */
  private Box withoutBarriers(Box box) {
    double[] lower = box.lower().clone();
    for (Piece piece : smooth) {
      if (piece.shape() instanceof Shape.Losses losses
          && kinked.isEmpty()
          && losses.loss().value(0) == Double.POSITIVE_INFINITY
          && losses.rows().matrix().isIdentity()) {
        for (int k = 0; k < piece.over().size(); k++) {
          int j = piece.over().index(k);
          boolean kept =
              losses.weights()[k] > 0
                  && losses.rows().sign(k) > 0
                  && losses.rows().offsets()[k] >= lower[j];
          lower[j] = kept ? Double.NEGATIVE_INFINITY : lower[j];
        }
      }
    }
    return new Box(lower, box.upper());
  }

  /** Under a maximum or a CVaR, the loss must be affine or have its least value at its kink. */
  private static boolean isKinked(Shape shape) {
    return shape instanceof Shape.Losses losses
        && losses.loss() instanceof KinkedLoss loss
        && (losses.reduction().additive()
            || (losses.reduction().kind() != Reduction.Kind.LOG_SUM_EXP
                && (loss.smooth() || loss.floor() == 0)));
  }

  /** Whether the rows are many or long, unlike those of a penalty on differences. */
  public static boolean isOverData(Shape.Losses shape) {
    Matrix matrix = shape.rows().matrix();
    return matrix.entries() > 5L * Math.min(matrix.rows(), 2L * matrix.columns());
  }

  private static boolean isSmooth(Shape shape) {
    if (shape instanceof Shape.Losses losses) {
      return losses.reduction().additive() ? losses.loss().smooth() : LogSumExpPart.suits(losses);
    }
    return shape instanceof Shape.Linear
        || shape instanceof Shape.Quadratic
        || shape instanceof Shape.Softmax
        || NormPart.suits(shape);
  }

  public List<Piece> pieces() {
    return pieces;
  }

  public List<Piece> smoothPieces() {
    return smooth;
  }

  /** Those that are set apart. Among multipliers they count as smooth. */
  public List<Piece> kinkedPieces() {
    return kinked;
  }

  /** Whether a smooth piece has no curvature. */
  public static boolean isAffine(Piece piece) {
    return piece.shape() instanceof Shape.Linear
        || (piece.shape() instanceof Shape.Losses losses
            && losses.reduction().additive()
            && losses.loss() instanceof KinkedLoss kinked
            && kinked.smooth());
  }

  /** The variables of the smooth pieces that are not affine. */
  public int[] curvedVariables() {
    BitSet curved = new BitSet();
    for (Piece piece : smoothPieces()) {
      for (int j = 0; j < piece.over().size() && !isAffine(piece); j++) {
        curved.set(piece.over().index(j));
      }
    }
    return curved.stream().toArray();
  }

  /** 1 for each variable of a loss that needs r ≥ 0. Raising them usually enters its domain. */
  public double[] inwards() {
    double[] direction = new double[dimension];
    for (Piece piece : smooth) {
      if (piece.shape() instanceof Shape.Losses losses && losses.loss().nonNegativeDomain()) {
        IntStream.range(0, piece.over().size()).forEach(j -> direction[piece.over().index(j)] = 1);
      }
    }
    return direction;
  }

  public List<Piece> otherPieces() {
    return others;
  }

  /** The other pieces and the domain, or null if they are no penalty or there are constraints. */
  public @Nullable Penalty penalty() {
    return penalty;
  }

  /** A new sum of the smooth pieces, with its own arrays for each row. */
  public SmoothSum smooth() {
    return new SmoothSum(
        dimension, smoothPieces().stream().map(SplitObjective::part).toList(), List.of());
  }

  private static SmoothPart part(Piece piece) {
    if (piece.shape() instanceof Shape.Losses losses) {
      return losses.reduction().additive()
          ? LossPart.of(piece, losses)
          : LogSumExpPart.of(piece, losses);
    }
    if (piece.shape() instanceof Shape.Softmax softmax) {
      return new SoftmaxPart(softmax.groups(), piece.over(), piece.weight());
    }
    Shape.PowerNorm norm = NormPart.asNorm(piece.shape());
    if (norm != null) {
      return NormPart.of(piece, norm);
    }
    if (piece.shape() instanceof Shape.Quadratic own) {
      return new QuadraticPart(
          piece.weight(), piece.over(), own.matrix(), own.coefficients(), own.constant());
    }
    Shape.Linear own = (Shape.Linear) piece.shape();
    return new QuadraticPart(
        piece.weight(), piece.over(), null, own.coefficients(), own.constant());
  }

  /** The multipliers with which the penalty's pieces cancel the smooth gradient at x. */
  public List<PieceDual> penaltyDuals(double[] x, double[] gradient) {
    Penalty h = Objects.requireNonNull(penalty);
    return others.stream().map(piece -> PenaltyPieces.dual(piece, h, x, gradient)).toList();
  }

  /** Multipliers of 0, which prove that a sum of squares and its kin is at least 0. */
  public List<PieceDual> zeroDuals() {
    return pieces.stream().map(SplitObjective::zeroDual).toList();
  }

  private static PieceDual zeroDual(Piece piece) {
    if (piece.shape() instanceof Shape.Losses losses) {
      return losses.reduction().additive()
          ? PieceDual.of(new double[losses.rows().count()])
          : PieceDual.TANGENT;
    }
    Shape.PowerNorm norm = NormPart.asNorm(piece.shape());
    return norm == null ? PieceDual.TANGENT : PieceDual.of(new double[norm.offsets().length]);
  }

  /** The smooth pieces' share of the multipliers of all pieces. */
  public List<PieceDual> smoothOf(List<PieceDual> all) {
    return IntStream.range(0, isSmooth.length).filter(k -> isSmooth[k]).mapToObj(all::get).toList();
  }

  /** The same multipliers, with 0 for those of the other pieces. */
  public List<PieceDual> withoutOthers(List<PieceDual> all) {
    return merge(smoothOf(all), others.stream().map(SplitObjective::zeroDual).toList());
  }

  /** The multipliers of all pieces in the objective's order. */
  public List<PieceDual> merge(List<PieceDual> ofSmooth, List<PieceDual> rest) {
    List<PieceDual> all = new ArrayList<>();
    int taken = 0;
    for (int k = 0; k < isSmooth.length; k++) {
      all.add(isSmooth[k] ? ofSmooth.get(taken++) : rest.get(k - taken));
    }
    return all;
  }
}
