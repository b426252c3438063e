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
 * A program on working sets of its kinked rows. The other rows of losses fold into one linear term,
 * and those of constraints are dropped, so it is a relaxation. The thresholds follow its variables.
 */
final class FoldedRows implements dev.switchback.method.reduction.Reduction<Program, Multipliers> {
  private final Program whole;
  private final double[] x;
  private final List<Term> terms = new ArrayList<>();
  private final List<Constraint> constraints = new ArrayList<>();
  private final double[] linear;
  private double constant;
  private final List<Matrix> copies = new ArrayList<>();
  private final Program program;

  /** For each piece and each constraint of the whole, its multipliers from the reduced ones. */
  private final List<Function<Multipliers, PieceDual>> pieceInverses = new ArrayList<>();

  private final List<Function<Multipliers, Multipliers.Dual>> constraintInverses =
      new ArrayList<>();

  /**
   * @param x a point with the thresholds, from which a start takes them
   * @param rows one for each of the blocks
   */
  FoldedRows(KinkedProgram kinked, double[] x, List<WorkingRows> rows) {
    whole = kinked.program();
    this.x = x;
    linear = kinked.thresholdCosts().clone();
    Deque<WorkingRows> next = new ArrayDeque<>(rows);
    for (Piece piece : kinked.split().pieces()) {
      List<WorkingRows> own = new ArrayList<>();
      while (!next.isEmpty()
          && next.peek().source instanceof KinkedRows.OfLosses losses
          && isSame(losses.piece, piece)) {
        own.add(next.remove());
      }
      pieceInverses.add(isWhole(own) ? keep(piece) : fold(own));
    }
    whole.constraints().forEach(unused -> constraintInverses.add(addConstraint(next.remove())));
    if (x.length > whole.dimension()) {
      // A simplex has no room for the thresholds, so its sum becomes a constraint.
      next.forEach(this::addConstraint);
    }
    terms.add(new LinearTerm(linear, constant));
    program = new Program(new SumTerm(terms), constraints, domain());
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean isSame(Piece first, Piece second) {
    return first == second;
  }

  private static boolean isWhole(List<WorkingRows> sides) {
    return sides.stream()
        .allMatch(side -> side.source.threshold < 0 && side.count() == side.source.matrix.rows());
  }

  /** The same variables, and then the threshold unless it is −1. */
  private Selection placed(Selection over, int threshold) {
    IntStream own = IntStream.range(0, over.size()).map(over::index);
    return Selection.of(
        x.length, IntStream.concat(own, IntStream.of(threshold).filter(j -> j >= 0)).toArray());
  }

  private Matrix copy(KinkedRows source, int[] rows) {
    int[] columns = IntStream.range(0, source.matrix.columns()).toArray();
    double[] scales = Arrays.stream(rows).mapToDouble(source::scale).toArray();
    Matrix copy = Submatrix.of(source.matrix, rows, columns, scales, source.threshold >= 0);
    copies.add(copy);
    return copy;
  }

  private Function<Multipliers, PieceDual> keep(Piece piece) {
    int at = terms.size();
    terms.add(new PlacedTerm(piece.term(), piece.weight(), placed(piece.over(), -1)));
    return reduced -> reduced.objective().get(at);
  }

  private Function<Multipliers, PieceDual> fold(List<WorkingRows> sides) {
    int[] places = sides.stream().mapToInt(this::addRows).toArray();
    return reduced -> {
      List<double[]> all = new ArrayList<>();
      for (int s = 0; s < places.length; s++) {
        all.add(
            sides
                .get(s)
                .multipliers(
                    places[s] < 0 ? new double[0] : reduced.objective().get(places[s]).rows()));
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

  /** Returns the kept rows' place among the reduced pieces, or −1 if there are none. */
  private int addRows(WorkingRows working) {
    KinkedRows.OfLosses source = (KinkedRows.OfLosses) working.source;
    working.addGradient(linear);
    constant += working.constant();
    int[] kept = working.kept();
    if (kept.length == 0) {
      return -1;
    }
    double[] offsets = Arrays.stream(kept).mapToDouble(i -> source.offset(i, 0)).toArray();
    Term term =
        new RowTerm(
            new LossRows(copy(source, kept), offsets, source.loss),
            Reduction.SUM,
            Arrays.stream(kept).mapToDouble(source::weight).toArray());
    terms.add(new PlacedTerm(term, 1, placed(source.over, source.threshold)));
    return terms.size() - 1;
  }

  private Function<Multipliers, Multipliers.Dual> addConstraint(WorkingRows working) {
    LinearConstraint rows = ((KinkedRows.OfConstraint) working.source).rows;
    int[] kept = working.kept();
    int at = constraints.size();
    if (kept.length > 0) {
      Matrix matrix = kept.length == rows.rows() ? rows.matrix() : copy(working.source, kept);
      constraints.add(
          new LinearConstraint(
              rows.name(),
              matrix,
              placed(rows.over(), -1),
              Vectors.pick(rows.atLeast(), kept),
              Vectors.pick(rows.atMost(), kept)));
    }
    return reduced -> {
      double[] all = new double[rows.rows()];
      for (int k = 0; k < kept.length; k++) {
        all[kept[k]] = reduced.constraints().get(at).rows()[k];
      }
      return new Multipliers.Dual(all, List.of());
    };
  }

  private Domain domain() {
    if (x.length == whole.dimension()) {
      return whole.domain();
    }
    Box box = Box.free(x.length);
    for (int j = 0; j < whole.dimension(); j++) {
      box.lower()[j] = whole.domain() instanceof Box own ? own.lower()[j] : 0;
      box.upper()[j] = whole.domain() instanceof Box own ? own.upper()[j] : box.upper()[j];
    }
    return box;
  }

  @Override
  public String name() {
    return "folded rows";
  }

  @Override
  public Program program() {
    return program;
  }

  @Override
  public double[] forward(double[] point) {
    double[] start = x.clone();
    Vectors.copy(point, start);
    return start;
  }

  /** A simplex's sum is restored by scaling, which keeps the zeros. */
  @Override
  public double[] invertPoint(double[] point) {
    return inDomain(whole, point);
  }

  static double[] inDomain(Program whole, double[] withThresholds) {
    double[] point = Arrays.copyOf(withThresholds, whole.dimension());
    if (whole.domain() instanceof Simplex simplex && Vectors.sum(point) > 0) {
      Vectors.scale(simplex.total() / Vectors.sum(point), point);
    } else {
      whole.domain().project(point);
    }
    return point;
  }

  @Override
  public double[] invertRay(double[] ray) {
    return Arrays.copyOf(ray, whole.dimension());
  }

  @Override
  public Multipliers invert(Multipliers dual) {
    return new Multipliers(
        Arrays.copyOf(dual.anchor(), whole.dimension()),
        dual.objectiveWeight(),
        dual.objectiveWeight() == 0
            ? List.of()
            : pieceInverses.stream().map(each -> each.apply(dual)).toList(),
        constraintInverses.stream().map(each -> each.apply(dual)).toList());
  }

  @Override
  public void close() {
    copies.forEach(Matrix::close);
  }
}
