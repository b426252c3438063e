package dev.switchback.method.presolve;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.engine.Task;
import dev.switchback.method.reduction.Reduction;
import dev.switchback.verify.duality.DualMinorant;
import dev.switchback.verify.duality.Multipliers;
import dev.switchback.verify.duality.PieceDual;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A program without the rows and columns that {@link Rules} settle. Its sparse linear constraints
 * become one, which comes last. Every other term and constraint stays, with all its variables.
 */
public final class Presolve implements Reduction<Program, Multipliers> {
  public static final String NAME = "presolve";

  /** A smaller saving in rows and columns does not pay for the way back. */
  private static final double LEAST_SAVING = 0.03;

  private static final int FEW_ROWS = 3;

  /** An entry's lists and its copies, and a row's or a column's arrays and step. */
  private static final int ENTRY_BYTES = 90;

  private static final int LINE_BYTES = 120;

  private final Program whole;
  private final List<Piece> pieces;
  private final List<Undo> steps;
  private final int rowCount;
  private final int[] keptRows;
  private final int[] keptColumns;
  private final Program program;

  private Presolve(
      Program whole, List<Piece> pieces, LinearPart part, int[] keptRows, int[] keptColumns) {
    this.whole = whole;
    this.pieces = pieces;
    this.keptRows = keptRows;
    this.keptColumns = keptColumns;
    steps = part.steps;
    rowCount = part.atMost.length;
    program = write(part);
  }

  /** Null if it would save too little, or has no memory. */
  public static @Nullable Presolve of(Program whole, Task task) {
    List<LinearConstraint> sparse =
        whole.constraints().stream()
            .filter(Presolve::isSparse)
            .map(LinearConstraint.class::cast)
            .toList();
    long entries = sparse.stream().mapToLong(each -> each.matrix().entries()).sum();
    int m = sparse.stream().mapToInt(LinearConstraint::rows).sum();
    int n = whole.dimension();
    if (m == 0
        || !(whole.domain() instanceof Box box)
        || entries > Integer.MAX_VALUE / 4
        || !task.memory().reserve(ENTRY_BYTES * entries + LINE_BYTES * ((long) m + n), 0)) {
      return null;
    }
    LinearPart part = new LinearPart(box, m, (int) entries);
    List<Piece> pieces = Piece.of(whole.objective(), n);
    read(whole, pieces, sparse, part);
    Rules.apply(part, task.interrupted());
    int[] rows = IntStream.range(0, m).filter(i -> !part.isFree(i)).toArray();
    int[] columns = IntStream.range(0, n).filter(j -> !part.removed[j]).toArray();
    return rows.length + columns.length > (1 - LEAST_SAVING) * (m + n)
        ? null
        : new Presolve(whole, pieces, part, rows, columns);
  }

  /** A dense matrix of more rows stays on BLAS. */
  private static boolean isSparse(Constraint constraint) {
    return constraint instanceof LinearConstraint linear
        && (linear.matrix() instanceof SparseMatrix || linear.rows() <= FEW_ROWS);
  }

  private static void read(
      Program whole, List<Piece> pieces, List<LinearConstraint> sparse, LinearPart part) {
    for (Piece piece : pieces) {
      if (piece.shape() instanceof Shape.Linear linear) {
        for (int k = 0; k < piece.over().size(); k++) {
          part.costs[piece.over().index(k)] += piece.weight() * linear.coefficients()[k];
        }
        part.constant += piece.weight() * linear.constant();
      } else {
        share(piece.over(), part);
      }
    }
    for (Constraint constraint : whole.constraints()) {
      if (constraint instanceof ConvexConstraint convex) {
        Piece.of(convex.term(), whole.dimension()).forEach(piece -> share(piece.over(), part));
      } else if (!isSparse(constraint)) {
        share(
            constraint instanceof LinearConstraint dense
                ? dense.over()
                : ((ConeConstraint) constraint).over(),
            part);
      }
    }
    int row = 0;
    for (LinearConstraint linear : sparse) {

      for (int i = 0; i < linear.rows(); i++, row++) {
        part.atLeast[row] = linear.lower(i);
        part.atMost[row] = linear.upper(i);
        int own = row;
        linear
            .matrix()
            .forEachEntry(
                i,
                (k, value) -> {
                  if (value != 0) {
                    part.matrix.insert(own, linear.over().index(k), value);
                  }
                });
      }
    }
  }

  private static void share(Selection over, LinearPart part) {
    for (int k = 0; k < over.size(); k++) {
      part.shared[over.index(k)] = true;
    }
  }

  /** A program needs a variable, so one that nothing reads stands in if none is left. */
  private Program write(LinearPart part) {
    int n = Math.max(1, keptColumns.length);
    int[] place = new int[whole.dimension()];
    for (int a = 0; a < keptColumns.length; a++) {
      place[keptColumns[a]] = a;
    }
    UnaryOperator<Selection> placed =
        over ->
            Selection.of(
                n, IntStream.range(0, over.size()).map(k -> place[over.index(k)]).toArray());
    Function<Piece, Term> moved =
        piece -> new PlacedTerm(piece.term(), piece.weight(), placed.apply(piece.over()));
    List<Term> terms = new ArrayList<>();
    pieces.stream()
        .filter(piece -> !(piece.shape() instanceof Shape.Linear))
        .map(moved)
        .forEach(terms::add);
    terms.add(new LinearTerm(kept(part.costs), part.constant));
    List<Constraint> constraints = new ArrayList<>();
    for (Constraint each : whole.constraints()) {
      if (each instanceof ConvexConstraint convex) {
        Term sum = new SumTerm(Piece.of(convex.term(), place.length).stream().map(moved).toList());
        constraints.add(new ConvexConstraint(each.name(), sum, convex.atMost()));
      } else if (each instanceof ConeConstraint cones) {
        constraints.add(
            new ConeConstraint(
                each.name(),
                cones.matrix(),
                placed.apply(cones.over()),
                cones.offsets(),
                cones.cone()));
      } else if (each instanceof LinearConstraint dense && !isSparse(dense)) {
        constraints.add(
            new LinearConstraint(
                each.name(),
                dense.matrix(),
                placed.apply(dense.over()),
                dense.atLeast(),
                dense.atMost()));
      }
    }
    constraints.add(
        new LinearConstraint(
            "",
            rowsLeft(part, n),
            Selection.all(n),
            Vectors.pick(part.atLeast, keptRows),
            Vectors.pick(part.atMost, keptRows)));
    return new Program(
        new SumTerm(terms), constraints, new Box(kept(part.lower), kept(part.upper)));
  }

  private double[] kept(double[] values) {
    return keptColumns.length == 0 ? new double[1] : Vectors.pick(values, keptColumns);
  }

  /** It is filled column by column, so that each row rises. */
  private Matrix rowsLeft(LinearPart part, int n) {
    int[] start = new int[keptRows.length + 1];
    int[] next = new int[rowCount];
    for (int k = 0; k < keptRows.length; k++) {
      next[keptRows[k]] = start[k];
      start[k + 1] = start[k] + part.rows.length[keptRows[k]];
    }
    int[] column = new int[start[keptRows.length]];
    double[] value = new double[column.length];
    for (int a = 0; a < keptColumns.length; a++) {
      for (int e = part.columns.first[keptColumns[a]]; e >= 0; e = part.columns.next[e]) {
        int at = next[part.rows.line[e]]++;
        column[at] = a;
        value[at] = part.matrix.value[e];
      }
    }
    return SparseMatrix.ofRows(n, start, column, value);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Program program() {
    return program;
  }

  @Override
  public double[] forward(double[] point) {
    double[] start = kept(point);
    program.domain().project(start);
    return start;
  }

  @Override
  public double[] invertPoint(double[] point) {
    return restored(point, 1);
  }

  @Override
  public double[] invertRay(double[] ray) {
    return restored(ray, 0);
  }

  private double[] restored(double[] reduced, double scale) {
    double[] x = spread(reduced, keptColumns, whole.dimension());
    for (int k = steps.size() - 1; k >= 0; k--) {
      steps.get(k).primal(x, scale);
    }
    return x;
  }

  private static double[] spread(double[] values, int[] places, int length) {
    double[] all = new double[length];
    for (int a = 0; a < places.length; a++) {
      all[places[a]] = values[a];
    }
    return all;
  }

  @Override
  public Multipliers invert(Multipliers dual) {
    DualMinorant sum = DualMinorant.of(program, dual);
    double[] y = spread(sum.multipliers()[program.constraints().size() - 1], keptRows, rowCount);
    double[] z = spread(reducedCosts(sum), keptColumns, whole.dimension());
    for (int k = steps.size() - 1; k >= 0; k--) {
      steps.get(k).dual(y, z, dual.objectiveWeight());
    }
    List<PieceDual> objective = new ArrayList<>();
    for (int k = 0, taken = 0; k < pieces.size() && !dual.objective().isEmpty(); k++) {
      objective.add(
          pieces.get(k).shape() instanceof Shape.Linear
              ? PieceDual.TANGENT
              : dual.objective().get(taken++));
    }
    List<Multipliers.Dual> constraints = new ArrayList<>();
    int row = 0;
    int other = 0;
    for (Constraint each : whole.constraints()) {
      if (isSparse(each)) {
        constraints.add(
            new Multipliers.Dual(Arrays.copyOfRange(y, row, row + each.rows()), List.of()));
        row += each.rows();
      } else {
        constraints.add(dual.constraints().get(other++));
      }
    }
    return new Multipliers(
        invertPoint(dual.anchor()), dual.objectiveWeight(), objective, constraints);
  }

  /** The minorant's gradient where it is least on the box, which a ridge moves off the anchor. */
  private double[] reducedCosts(DualMinorant sum) {
    Box box = (Box) program.domain();
    double[] z = sum.gradient().clone();
    for (int j = 0; j < z.length; j++) {
      double curvature = 2 * sum.ridge()[j];
      if (curvature > 0) {
        double free = sum.anchor()[j] - z[j] / curvature;
        z[j] = curvature * (Math.max(box.lower()[j], Math.min(box.upper()[j], free)) - free);
      }
    }
    return z;
  }

  @Override
  public void close() {}
}
