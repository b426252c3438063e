package dev.switchback.method.sifting;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.LossRows;
import dev.switchback.function.NormTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.QuadraticTerm;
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
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.verify.duality.Multipliers;
import dev.switchback.verify.duality.PieceDual;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A program on some of its variables, with the others at 0. Every row stays. */
final class Restriction implements AutoCloseable {
  private final int[] variables;

  /** Each variable's place among the chosen, or −1. */
  private final int[] place;

  private final List<Matrix> copies = new ArrayList<>();
  private final Program whole;
  private final Program program;

  /** The variables rise, and include one of each piece and each constraint. */
  Restriction(Program whole, int[] variables) {
    this.whole = whole;
    this.variables = variables;
    place = new int[whole.dimension()];
    Arrays.fill(place, -1);
    for (int a = 0; a < variables.length; a++) {
      place[variables[a]] = a;
    }
    Domain domain =
        whole.domain() instanceof Box box
            ? new Box(Vectors.pick(box.lower(), variables), Vectors.pick(box.upper(), variables))
            : new Simplex(variables.length, ((Simplex) whole.domain()).total());
    program =
        new Program(
            restrict(whole.objective()),
            whole.constraints().stream().map(this::restrict).toList(),
            domain);
  }

  /** Whether the piece keeps its shape when some of its variables are 0. */
  static boolean takes(Piece piece) {
    Shape shape = piece.shape();
    return shape instanceof Shape.Linear
        || shape instanceof Shape.Quadratic
        || shape instanceof Shape.Losses
        || shape instanceof Shape.EuclideanNorm;
  }

  Program program() {
    return program;
  }

  private Constraint restrict(Constraint constraint) {
    if (constraint instanceof LinearConstraint linear) {
      return new LinearConstraint(
          linear.name(),
          narrowed(linear.matrix(), columns(linear.over()), i -> 1),
          placed(linear.over()),
          linear.atLeast(),
          linear.atMost());
    }
    ConvexConstraint convex = (ConvexConstraint) constraint;
    return new ConvexConstraint(convex.name(), restrict(convex.term()), convex.atMost());
  }

  private Term restrict(Term function) {
    return new SumTerm(
        Piece.of(function, place.length).stream()
            .map(piece -> new PlacedTerm(restrict(piece), piece.weight(), placed(piece.over())))
            .toList());
  }

  private Term restrict(Piece piece) {
    int[] columns = columns(piece.over());
    if (columns.length == piece.over().size()) {
      return piece.term();
    }
    if (piece.shape() instanceof Shape.Linear linear) {
      return new LinearTerm(Vectors.pick(linear.coefficients(), columns), linear.constant());
    }
    if (piece.shape() instanceof Shape.Quadratic quadratic) {
      Matrix matrix = copy(quadratic.matrix(), columns, columns, i -> 1);
      return new QuadraticTerm(
          matrix, Vectors.pick(quadratic.coefficients(), columns), quadratic.constant());
    }
    if (piece.shape() instanceof Shape.EuclideanNorm norm) {
      return NormTerm.of(narrowed(norm.matrix(), columns, i -> 1), norm.offsets(), 2);
    }
    Shape.Losses losses = (Shape.Losses) piece.shape();
    LossRows rows = losses.rows();
    return new RowTerm(
        new LossRows(narrowed(rows.matrix(), columns, rows::sign), rows.offsets(), losses.loss()),
        losses.reduction(),
        losses.weights().clone());
  }

  private Matrix narrowed(Matrix matrix, int[] columns, IntToDoubleFunction sign) {
    return copy(matrix, IntStream.range(0, matrix.rows()).toArray(), columns, sign);
  }

  private Matrix copy(Matrix matrix, int[] rows, int[] columns, IntToDoubleFunction sign) {
    Matrix copy =
        Submatrix.of(matrix, rows, columns, Arrays.stream(rows).mapToDouble(sign).toArray(), false);
    copies.add(copy);
    return copy;
  }

  /** The positions in the selection of the chosen variables. */
  private int[] columns(Selection over) {
    return IntStream.range(0, over.size()).filter(k -> place[over.index(k)] >= 0).toArray();
  }

  private Selection placed(Selection over) {
    return Selection.of(
        variables.length, Arrays.stream(columns(over)).map(k -> place[over.index(k)]).toArray());
  }

  double[] lift(double[] point) {
    return spread(point, variables, place.length);
  }

  Multipliers lift(Multipliers own) {
    List<Multipliers.Dual> duals = new ArrayList<>(own.constraints());
    for (int k = 0; k < duals.size(); k++) {
      if (whole.constraints().get(k) instanceof ConvexConstraint convex) {
        duals.set(
            k,
            new Multipliers.Dual(duals.get(k).rows(), lift(convex.term(), duals.get(k).pieces())));
      }
    }
    return new Multipliers(
        lift(own.anchor()), own.objectiveWeight(), lift(whole.objective(), own.objective()), duals);
  }

  /** Only a quadratic's multipliers change, as they are the point of its tangent. */
  private List<PieceDual> lift(Term function, List<PieceDual> own) {
    List<Piece> pieces = Piece.of(function, place.length);
    List<PieceDual> duals = new ArrayList<>(own);
    for (int k = 0; k < duals.size(); k++) {
      Selection over = pieces.get(k).over();
      if (pieces.get(k).shape() instanceof Shape.Quadratic && duals.get(k).rows().length > 0) {
        duals.set(k, PieceDual.of(spread(duals.get(k).rows(), columns(over), over.size())));
      }
    }
    return duals;
  }

  private static double[] spread(double[] values, int[] places, int length) {
    double[] all = new double[length];
    for (int a = 0; a < places.length; a++) {
      all[places[a]] = values[a];
    }
    return all;
  }

  @Override
  public void close() {
    copies.forEach(Matrix::close);
  }
}
