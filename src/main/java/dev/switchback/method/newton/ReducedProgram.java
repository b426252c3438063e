package dev.switchback.method.newton;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.LossRows;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Submatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.dense.DenseKernels;
import dev.switchback.method.Program;
import dev.switchback.method.newton.objective.KinkedPart;
import dev.switchback.method.newton.objective.SplitObjective;
import dev.switchback.verify.duality.Multipliers;
import dev.switchback.verify.duality.PieceDual;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A program on a working set. The other variables are held where they are. The other rows of a
 * kinked sum keep their slopes, and so fold into one linear term, which lies below their losses.
 */
final class ReducedProgram implements AutoCloseable {
  private final Program whole;
  private final double[] x;
  private final int[] variables;

  /** Each variable's place in the working set, or −1. */
  private final int[] place;

  private final List<Term> terms = new ArrayList<>();
  private final double[] linear;
  private final List<Matrix> copies = new ArrayList<>();

  /** For each piece of the whole objective, its multipliers from those of the reduced one. */
  private final List<Function<List<PieceDual>, PieceDual>> lifts = new ArrayList<>();

  /**
   * The working rows of a kinked sum.
   *
   * @param slopes for each other row, the subgradient that it keeps
   */
  record WorkingRows(BitSet kept, double[] slopes) {}

  /**
   * @param variables rising. All of them, unless the program {@link #canHoldVariables}
   * @param working one for each piece that suits a {@link KinkedPart}
   */
  ReducedProgram(Program whole, double[] x, int[] variables, List<WorkingRows> working) {
    this.whole = whole;
    this.x = x;
    this.variables = variables;
    place = new int[x.length];
    Arrays.fill(place, -1);
    for (int a = 0; a < variables.length; a++) {
      place[variables[a]] = a;
    }
    linear = new double[x.length];
    Iterator<WorkingRows> next = working.iterator();
    for (Piece piece : Piece.of(whole.objective(), x.length)) {
      int[] columns =
          IntStream.range(0, piece.over().size())
              .filter(j -> place[piece.over().index(j)] >= 0)
              .toArray();
      if (KinkedPart.suits(piece.shape())) {
        addRows(piece, columns, next.next());
      } else if (columns.length == piece.over().size()) {
        int at = add(piece.term(), piece, columns);
        lifts.add(duals -> duals.get(at));
      } else if (piece.shape() instanceof Shape.Losses losses) {
        addRows(piece, columns, rowsThatMove(piece, losses));
      } else {
        // A linear piece, or a group that is held at 0.
        if (piece.shape() instanceof Shape.Linear own) {
          Vectors.addScaled(piece.weight(), own.coefficients(), piece.over().open(linear));
          piece.over().scatter(linear);
        }
        lifts.add(duals -> PieceDual.TANGENT);
      }
    }
  }

  /** Whether the objective is a penalty, sums of losses and linear terms, on a box. */
  static boolean canHoldVariables(SplitObjective split) {
    return split.penalty() != null
        && split.smoothPieces().stream()
            .map(Piece::shape)
            .allMatch(
                shape ->
                    shape instanceof Shape.Linear
                        || (shape instanceof Shape.Losses losses && losses.reduction().additive()));
  }

  /** A row that reads only held variables keeps its residual, and so its derivative. */
  private WorkingRows rowsThatMove(Piece piece, Shape.Losses losses) {
    LossRows rows = losses.rows();
    BitSet kept = new BitSet();
    double[] slopes = new double[rows.count()];
    double[] local = piece.over().gather(x);
    for (int i = 0; i < slopes.length; i++) {
      int row = i;
      rows.matrix()
          .forEachEntry(
              i, (j, value) -> kept.set(row, kept.get(row) || place[piece.over().index(j)] >= 0));
      slopes[i] =
          kept.get(i)
              ? 0
              : losses
                  .loss()
                  .derivative(rows.sign(i) * rows.matrix().rowDot(i, local) - rows.offsets()[i]);
    }
    return new WorkingRows(kept, slopes);
  }

  private void addRows(Piece piece, int[] columns, WorkingRows working) {
    Shape.Losses shape = (Shape.Losses) piece.shape();
    LossRows rows = shape.rows();
    int[] kept = columns.length == 0 ? new int[0] : working.kept.stream().toArray();
    double[] u = new double[rows.count()];
    double[] folded = new double[u.length];
    for (int i = 0; i < u.length; i++) {
      u[i] = piece.weight() * shape.weights()[i] * working.slopes[i];
      folded[i] = working.kept.get(i) ? 0 : rows.sign(i) * u[i];
    }
    DenseKernels.addTransposed(rows.matrix(), folded, piece.over().open(linear));
    piece.over().scatter(linear);
    int at = kept.length == 0 ? -1 : add(copy(piece, shape, kept, columns), piece, columns);
    lifts.add(
        duals -> {
          double[] all = u.clone();
          double[] own = at < 0 ? new double[0] : duals.get(at).rows();
          for (int k = 0; k < own.length; k++) {
            all[kept[k]] = own[k];
          }
          return PieceDual.of(all);
        });
  }

  private Term copy(Piece piece, Shape.Losses shape, int[] kept, int[] columns) {
    LossRows rows = shape.rows();
    double[] held = piece.over().gather(x).clone();
    Arrays.stream(columns).forEach(j -> held[j] = 0);
    double[] signs = Arrays.stream(kept).mapToDouble(rows::sign).toArray();
    double[] offsets = Vectors.pick(rows.offsets(), kept);
    if (Vectors.maxAbs(held) > 0) {
      Arrays.setAll(offsets, k -> offsets[k] - signs[k] * rows.matrix().rowDot(kept[k], held));
    }
    Matrix matrix = Submatrix.of(rows.matrix(), kept, columns, signs);
    copies.add(matrix);
    return new RowTerm(
        new LossRows(matrix, offsets, shape.loss()),
        Reduction.SUM,
        Vectors.pick(shape.weights(), kept));
  }

  /** Adds a term in the piece's stead, and returns its place among the reduced pieces. */
  private int add(Term term, Piece piece, int[] columns) {
    int[] places = Arrays.stream(columns).map(j -> place[piece.over().index(j)]).toArray();
    terms.add(new PlacedTerm(term, piece.weight(), Selection.of(variables.length, places)));
    return terms.size() - 1;
  }

  /** The reduced program, with a constant that gives it the given value at x. */
  Program program(double value) {
    double[] start = Vectors.pick(x, variables);
    double[] slope = Vectors.pick(linear, variables);
    Term kept = new SumTerm(terms);
    Term folded = new LinearTerm(slope, value - kept.value(start) - Vectors.dot(slope, start));
    Domain domain =
        whole.domain() instanceof Box box
            ? new Box(Vectors.pick(box.lower(), variables), Vectors.pick(box.upper(), variables))
            : whole.domain();
    return new Program(new SumTerm(List.of(kept, folded)), whole.constraints(), domain);
  }

  /** A reduced point with the held variables. */
  double[] lift(double[] reduced) {
    double[] point = x.clone();
    for (int a = 0; a < variables.length; a++) {
      point[variables[a]] = reduced[a];
    }
    return point;
  }

  /** Multipliers of the whole program. Those of a penalty on held variables are arbitrary. */
  Multipliers lift(Multipliers reduced) {
    return new Multipliers(
        lift(reduced.anchor()),
        reduced.objectiveWeight(),
        lifts.stream().map(each -> each.apply(reduced.objective())).toList(),
        reduced.constraints());
  }

  @Override
  public void close() {
    copies.forEach(Matrix::close);
  }
}
