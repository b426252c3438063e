package dev.switchback.method.newton.band;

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
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Submatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.verify.duality.Multipliers;
import dev.switchback.verify.duality.PieceDual;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A program on working sets. The other variables are held where they are, and the other kinked rows
 * are folded. Its variables are the working ones and then the thresholds.
 */
final class ReducedProgram implements AutoCloseable {
  private final Program whole;
  private final double[] x;
  private final int[] variables;

  /** Each variable's place in the working set, or −1. */
  private final int[] place;

  private final List<Term> terms = new ArrayList<>();
  private final List<Constraint> constraints = new ArrayList<>();
  private final double[] linear;
  private double constant;
  private final List<Matrix> copies = new ArrayList<>();

  /** For each piece and each constraint of the whole, its multipliers from the reduced ones. */
  private final List<Function<Multipliers, PieceDual>> pieceLifts = new ArrayList<>();

  private final List<Function<Multipliers, Multipliers.Dual>> constraintLifts = new ArrayList<>();

  /**
   * @param x with the thresholds
   * @param working rising, without the thresholds
   * @param rows one for each of the blocks
   */
  ReducedProgram(KinkedProgram kinked, double[] x, int[] working, List<WorkingRows> rows) {
    whole = kinked.program();
    this.x = x;
    variables =
        IntStream.concat(Arrays.stream(working), IntStream.range(whole.dimension(), x.length))
            .toArray();
    place = new int[x.length];
    Arrays.fill(place, -1);
    for (int a = 0; a < variables.length; a++) {
      place[variables[a]] = a;
    }
    linear = kinked.thresholdCosts().clone();
    Deque<WorkingRows> next = new ArrayDeque<>(rows);
    for (Piece piece : kinked.split().pieces()) {
      List<WorkingRows> own = new ArrayList<>();
      while (!next.isEmpty()
          && next.peek().source instanceof KinkedRows.OfLosses losses
          && isSame(losses.piece, piece)) {
        own.add(next.remove());
      }
      pieceLifts.add(own.isEmpty() ? addOther(piece) : addKinked(own));
    }
    whole.constraints().forEach(unused -> constraintLifts.add(addConstraint(next.remove())));
    if (x.length > whole.dimension()) {
      // A simplex has no room for the thresholds, so its sum becomes a constraint.
      next.forEach(this::addConstraint);
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean isSame(Piece first, Piece second) {
    return first == second;
  }

  private int[] workingColumns(Selection over) {
    return IntStream.range(0, over.size()).filter(j -> place[over.index(j)] >= 0).toArray();
  }

  private Selection placed(Selection over, int[] columns, int threshold) {
    IntStream own =
        IntStream.concat(
            Arrays.stream(columns).map(over::index), IntStream.of(threshold).filter(j -> j >= 0));
    return Selection.of(variables.length, own.map(j -> place[j]).toArray());
  }

  /** What the held variables add to each of the rows' products. */
  private double[] heldProducts(Matrix matrix, Selection over, int[] rows, int[] columns) {
    double[] held = new double[over.size()];
    Arrays.setAll(held, j -> x[over.index(j)]);
    Arrays.stream(columns).forEach(j -> held[j] = 0);
    return Vectors.maxAbs(held) == 0
        ? new double[rows.length]
        : Arrays.stream(rows).mapToDouble(i -> matrix.rowDot(i, held)).toArray();
  }

  private Matrix copy(
      Matrix matrix, int[] rows, int[] columns, double[] factors, boolean threshold) {
    Matrix copy = Submatrix.of(matrix, rows, columns, factors, threshold);
    copies.add(copy);
    return copy;
  }

  /** Returns the new term's place among the reduced pieces. */
  private int add(Term term, double weight, Selection over) {
    terms.add(new PlacedTerm(term, weight, over));
    return terms.size() - 1;
  }

  private Function<Multipliers, PieceDual> addKinked(List<WorkingRows> sides) {
    int[] places = sides.stream().mapToInt(this::addRows).toArray();
    return reduced -> {
      List<double[]> all = new ArrayList<>();
      for (int s = 0; s < places.length; s++) {
        all.add(
            sides
                .get(s)
                .multipliers(
                    places[s] < 0
                        ? new double[sides.get(s).count()]
                        : reduced.objective().get(places[s]).rows()));
      }
      return sides.get(0).source.threshold < 0 ? PieceDual.of(all.get(0)) : tailDual(sides, all);
    };
  }

  private static PieceDual tailDual(List<WorkingRows> sides, List<double[]> multipliers) {
    double[] rows = new double[multipliers.get(0).length];
    double[] shares = new double[rows.length];
    for (int s = 0; s < sides.size(); s++) {
      KinkedRows.OfLosses source = (KinkedRows.OfLosses) sides.get(s).source;
      double[] own = multipliers.get(s);
      Vectors.addScaled(1, own, shares);
      for (int i = 0; i < rows.length; i++) {
        rows[i] += source.factor(i) * own[i];
      }
    }
    return new PieceDual(rows, shares, List.of());
  }

  private int addRows(WorkingRows working) {
    KinkedRows.OfLosses source = (KinkedRows.OfLosses) working.source;
    working.addGradient(linear);
    constant += working.constant();
    int[] kept = working.kept();
    int[] columns = workingColumns(source.over);
    if (kept.length == 0 || (columns.length == 0 && source.threshold < 0)) {
      return -1;
    }
    double[] scales = Arrays.stream(kept).mapToDouble(source::scale).toArray();
    double[] offsets = heldProducts(source.matrix, source.over, kept, columns);
    Arrays.setAll(offsets, k -> source.offset(kept[k], 0) - scales[k] * offsets[k]);
    Matrix matrix = copy(source.matrix, kept, columns, scales, source.threshold >= 0);
    Term term =
        new RowTerm(
            new LossRows(matrix, offsets, source.loss),
            Reduction.SUM,
            Arrays.stream(kept).mapToDouble(source::weight).toArray());
    return add(term, 1, placed(source.over, columns, source.threshold));
  }

  private Function<Multipliers, Multipliers.Dual> addConstraint(WorkingRows working) {
    LinearConstraint rows = ((KinkedRows.OfConstraint) working.source).rows;
    int[] columns = workingColumns(rows.over());
    int[] kept = columns.length == 0 ? new int[0] : working.kept();
    int at = constraints.size();
    if (kept.length > 0) {
      double[] held = heldProducts(rows.matrix(), rows.over(), kept, columns);
      double[] atLeast = Vectors.pick(rows.atLeast(), kept);
      double[] atMost = Vectors.pick(rows.atMost(), kept);
      Vectors.addScaled(-1, held, atLeast);
      Vectors.addScaled(-1, held, atMost);
      Matrix matrix = copy(rows.matrix(), kept, columns, Vectors.filled(kept.length, 1), false);
      constraints.add(
          new LinearConstraint(
              rows.name(), matrix, placed(rows.over(), columns, -1), atLeast, atMost));
    }
    return reduced -> {
      double[] all = new double[rows.rows()];
      for (int k = 0; k < kept.length; k++) {
        all[kept[k]] = reduced.constraints().get(at).rows()[k];
      }
      return new Multipliers.Dual(all, List.of());
    };
  }

  private Function<Multipliers, PieceDual> addOther(Piece piece) {
    int[] columns = workingColumns(piece.over());
    if (columns.length == piece.over().size()) {
      int at = add(piece.term(), piece.weight(), placed(piece.over(), columns, -1));
      return reduced -> reduced.objective().get(at);
    }
    if (piece.shape() instanceof Shape.Losses losses) {
      return addMovingRows(piece, losses, columns);
    }
    // A linear piece, or a group that is held at 0.
    if (piece.shape() instanceof Shape.Linear own) {
      for (int j = 0; j < own.coefficients().length; j++) {
        linear[piece.over().index(j)] += piece.weight() * own.coefficients()[j];
      }
      constant += piece.weight() * own.constant();
    }
    return reduced -> PieceDual.TANGENT;
  }

  /** A row that reads only held variables keeps its loss and its derivative. */
  private Function<Multipliers, PieceDual> addMovingRows(
      Piece piece, Shape.Losses shape, int[] columns) {
    LossRows rows = shape.rows();
    int[] every = IntStream.range(0, rows.count()).toArray();
    double[] held = heldProducts(rows.matrix(), piece.over(), every, columns);
    int[] kept = Arrays.stream(every).filter(i -> moves(rows.matrix(), i, piece.over())).toArray();
    double[] u = new double[every.length];
    for (int i = 0, k = 0; i < u.length; i++) {
      held[i] = rows.offsets()[i] - rows.sign(i) * held[i];
      if (k < kept.length && kept[k] == i) {
        k++;
      } else if (shape.weights()[i] > 0) {
        u[i] = piece.weight() * shape.weights()[i] * shape.loss().derivative(-held[i]);
        constant += piece.weight() * shape.weights()[i] * shape.loss().value(-held[i]);
      }
    }
    int at = terms.size();
    if (kept.length > 0) {
      Matrix matrix =
          copy(
              rows.matrix(),
              kept,
              columns,
              Arrays.stream(kept).mapToDouble(rows::sign).toArray(),
              false);
      Term term =
          new RowTerm(
              new LossRows(matrix, Vectors.pick(held, kept), shape.loss()),
              Reduction.SUM,
              Vectors.pick(shape.weights(), kept));
      add(term, piece.weight(), placed(piece.over(), columns, -1));
    }
    return reduced -> {
      double[] own = kept.length == 0 ? new double[0] : reduced.objective().get(at).rows();
      for (int k = 0; k < own.length; k++) {
        u[kept[k]] = own[k];
      }
      return own.length < kept.length ? PieceDual.TANGENT : PieceDual.of(u);
    };
  }

  private boolean moves(Matrix matrix, int row, Selection over) {
    boolean[] moves = {false};
    matrix.forEachEntry(row, (j, value) -> moves[0] |= place[over.index(j)] >= 0);
    return moves[0];
  }

  double[] start() {
    double[] start = Vectors.pick(x, variables);
    domain().project(start);
    return start;
  }

  Program program() {
    double held = 0;
    for (int j = 0; j < x.length; j++) {
      held += place[j] < 0 ? linear[j] * x[j] : 0;
    }
    List<Term> all = new ArrayList<>(terms);
    all.add(new LinearTerm(Vectors.pick(linear, variables), constant + held));
    return new Program(new SumTerm(all), constraints, domain());
  }

  private Domain domain() {
    if (whole.domain() instanceof Simplex simplex && x.length == whole.dimension()) {
      return new Simplex(variables.length, simplex.total());
    }
    Box box = Box.free(variables.length);
    for (int a = 0; a < variables.length && variables[a] < whole.dimension(); a++) {
      box.lower()[a] = whole.domain() instanceof Box own ? own.lower()[variables[a]] : 0;
      box.upper()[a] =
          whole.domain() instanceof Box own ? own.upper()[variables[a]] : box.upper()[a];
    }
    return box;
  }

  /** A reduced point with the held variables, and the thresholds. */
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
        Arrays.copyOf(lift(reduced.anchor()), whole.dimension()),
        reduced.objectiveWeight(),
        pieceLifts.stream().map(each -> each.apply(reduced)).toList(),
        constraintLifts.stream().map(each -> each.apply(reduced)).toList());
  }

  @Override
  public void close() {
    copies.forEach(Matrix::close);
  }
}
