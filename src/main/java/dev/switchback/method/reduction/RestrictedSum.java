package dev.switchback.method.reduction;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.LossRows;
import dev.switchback.function.NormTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.QuadraticTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.verify.duality.PieceDual;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** A function of the free variables alone, and the way back to its own pieces' multipliers. */
final class RestrictedSum {
  /** A piece's multipliers, from those of all restricted pieces and the function's own weight. */
  private interface Inverse {
    PieceDual of(List<PieceDual> reduced, double weight);
  }

  private final Columns columns;
  private final List<Term> terms = new ArrayList<>();
  private final List<Inverse> inverses = new ArrayList<>();
  private double constant;

  RestrictedSum(Term function, Columns columns) {
    this.columns = columns;
    Piece.of(function, columns.fixed().length).forEach(piece -> inverses.add(restrict(piece)));
    if (constant != 0) {
      terms.add(new LinearTerm(new double[columns.free().length], constant));
    }
  }

  /** Whether the piece keeps its shape when only some of its variables are fixed. */
  static boolean takes(Piece piece) {
    Shape shape = piece.shape();
    return shape instanceof Shape.Linear
        || shape instanceof Shape.Quadratic
        || shape instanceof Shape.Losses
        || shape instanceof Shape.EuclideanNorm;
  }

  Term term() {
    return new SumTerm(terms);
  }

  /** No multipliers stand for every piece's tangent, on both sides. */
  List<PieceDual> invert(List<PieceDual> reduced, double weight) {
    return reduced.isEmpty()
        ? reduced
        : inverses.stream().map(inverse -> inverse.of(reduced, weight)).toList();
  }

  private Inverse restrict(Piece piece) {
    int[] free = columns.freeIn(piece.over());
    if (free.length == piece.over().size()) {
      return add(piece.term(), piece, free);
    } else if (free.length == 0) {
      constant += piece.weight() * piece.term().value(columns.fixed(piece.over()));
      return (reduced, weight) -> PieceDual.TANGENT;
    } else if (piece.shape() instanceof Shape.Linear linear) {
      double value = piece.term().value(columns.fixed(piece.over()));
      return add(new LinearTerm(Vectors.pick(linear.coefficients(), free), value), piece, free);
    } else if (piece.shape() instanceof Shape.Quadratic quadratic) {
      return quadratic(piece, quadratic, free);
    } else if (piece.shape() instanceof Shape.EuclideanNorm norm) {
      double[] offsets = norm.offsets().clone();
      Vectors.addScaled(-1, columns.fixedProducts(norm.matrix(), piece.over()), offsets);
      return add(NormTerm.of(columns.narrowed(norm.matrix(), free), offsets, 2), piece, free);
    }
    return losses(piece, (Shape.Losses) piece.shape(), free);
  }

  private Inverse add(Term term, Piece piece, int[] free) {
    int at = terms.size();
    terms.add(new PlacedTerm(term, piece.weight(), columns.placed(piece.over(), free)));
    return (reduced, weight) -> reduced.get(at);
  }

  /** Its multipliers are the point of its tangent. */
  private Inverse quadratic(Piece piece, Shape.Quadratic shape, int[] free) {
    double[] fixed = columns.fixed(piece.over());
    double[] slope = columns.fixedProducts(shape.matrix(), piece.over());
    double value =
        shape.constant() + Vectors.dot(fixed, slope) / 2 + Vectors.dot(fixed, shape.coefficients());
    Vectors.addScaled(1, shape.coefficients(), slope);
    Inverse own =
        add(
            new QuadraticTerm(
                columns.copy(shape.matrix(), free, free), Vectors.pick(slope, free), value),
            piece,
            free);
    return (reduced, weight) -> {
      double[] tangent = own.of(reduced, weight).rows();
      return tangent.length == 0
          ? PieceDual.TANGENT
          : PieceDual.of(Columns.spread(tangent, free, fixed.clone()));
    };
  }

  /** In a sum, a row that reads only fixed variables is a constant, and keeps its derivative. */
  private Inverse losses(Piece piece, Shape.Losses shape, int[] free) {
    LossRows rows = shape.rows();
    double[] offsets = columns.fixedProducts(rows.matrix(), piece.over());
    Arrays.setAll(offsets, i -> rows.offsets()[i] - rows.sign(i) * offsets[i]);
    boolean additive = shape.reduction().additive();
    int[] kept =
        additive ? moving(rows.matrix(), free) : IntStream.range(0, offsets.length).toArray();
    double[] derivatives = new double[offsets.length];
    for (int i = 0, k = 0; i < offsets.length; i++) {
      double share = piece.weight() * shape.weights()[i];
      if (k < kept.length && kept[k] == i) {
        k++;
      } else if (share > 0) {
        derivatives[i] = share * shape.loss().derivative(-offsets[i]);
        constant += share * shape.loss().value(-offsets[i]);
      }
    }
    if (kept.length == 0) {
      return (reduced, weight) -> PieceDual.TANGENT;
    }
    double[] signs = Arrays.stream(kept).mapToDouble(rows::sign).toArray();
    LossRows left =
        LossRows.signed(
            columns.copy(rows.matrix(), kept, free),
            signs,
            Vectors.pick(offsets, kept),
            shape.loss());
    Inverse own =
        add(
            new RowTerm(
                left,
                additive ? Reduction.SUM : shape.reduction(),
                Vectors.pick(shape.weights(), kept)),
            piece,
            free);
    return (reduced, weight) -> {
      PieceDual dual = own.of(reduced, weight);
      if (kept.length == offsets.length || dual.rows().length == 0) {
        return dual;
      }
      double[] all =
          Arrays.stream(derivatives).map(each -> weight == 0 ? 0 : weight * each).toArray();
      return PieceDual.of(Columns.spread(dual.rows(), kept, all));
    };
  }

  /** The rows with an entry in one of the columns. Every row of a dense matrix counts. */
  private static int[] moving(Matrix matrix, int[] free) {
    IntStream rows = IntStream.range(0, matrix.rows());
    if (!(matrix instanceof SparseMatrix sparse)) {
      return rows.toArray();
    }
    BitSet chosen = new BitSet();
    Arrays.stream(free).forEach(chosen::set);
    return rows.filter(
            i -> {
              int p = sparse.start(i);
              while (p < sparse.start(i + 1) && !chosen.get(sparse.column(p))) {
                p++;
              }
              return p < sparse.start(i + 1);
            })
        .toArray();
  }
}
