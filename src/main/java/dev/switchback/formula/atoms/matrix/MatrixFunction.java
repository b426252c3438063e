package dev.switchback.formula.atoms.matrix;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.atoms.operator.Rearrangement;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.formula.syntax.Span;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.model.term.SymmetryCheck;
import dev.switchback.problem.fault.Origin;
import java.util.Arrays;
import java.util.List;

/** A scalar function whose first argument is an affine matrix. */
abstract class MatrixFunction extends Atom {
  /** The operations of a decomposition, for each n³. */
  private static final double DECOMPOSITION = 10;

  protected final int rows;
  protected final int columns;
  protected final SymmetryCheck symmetry;
  protected final boolean atAnswer;
  private final Convexity convexity;

  /** The span is that of the matrix, as a fault shows it. */
  MatrixFunction(Call call, Convexity convexity, Span span, List<Operand> arguments) {
    super(arguments);
    this.convexity = convexity;
    rows = arguments.get(0).axes().rows();
    columns = arguments.get(0).axes().columns();
    symmetry = SymmetryCheck.inModel(Origin.inModel(span.line(), span.column()), span.toString());
    atAnswer = call.atAnswer();
  }

  static Operand matrix(Argument argument) {
    if (argument.axes().rank() != 2) {
      throw argument.expected("a matrix");
    }
    return argument.operand();
  }

  /** Columns with the rows' labels in another order are put in the rows' order. */
  static Operand square(Call call, Argument argument) {
    Axes axes = argument.axes();
    if (axes.rank() != 2 || axes.rows() != axes.columns()) {
      throw argument.expected("a square matrix");
    }
    return aligned(call, argument.operand());
  }

  static Operand aligned(Call call, Operand square) {
    Index first = square.axes().get(0);
    Index second = square.axes().get(1);
    int[] order = Alignment.related(first, second) ? Alignment.of(first, second).order() : null;
    return order == null
        ? square
        : Rearrangement.take(call, square, Axes.of(first, first), null, order);
  }

  /** The value, from the matrix's entries row by row. */
  abstract double of(double[] entries);

  /** The same entries, made symmetric. Data is refused unless it was, but an answer is not. */
  double[] symmetric(double[] entries) {
    if (!atAnswer) {
      int[] none = new int[entries.length + 1];
      symmetry.require(
          rows,
          SparseMatrix.ofRows(1, none, new int[0], new double[0]),
          Arrays.stream(entries).map(entry -> -entry).toArray());
    }
    return Symmetric.part(rows, entries, 0);
  }

  LinearForm matrixForm(Canonicalizer model) {
    return model.writtenOut(argument(0));
  }

  @Override
  public Axes axes() {
    return Axes.SCALAR;
  }

  @Override
  public Sign sign() {
    return Sign.UNKNOWN;
  }

  @Override
  public Convexity convexity() {
    return convexity;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.NEITHER;
  }

  @Override
  public Numbers value(Workspace workspace) {
    return Numbers.generate(
        workspace,
        Axes.SCALAR,
        k -> {
          workspace.reserve(4.0 * Double.BYTES * rows * columns);
          if (!atAnswer) {
            workspace.compute(DECOMPOSITION * rows * columns * Math.min(rows, columns));
          }
          return of(data(0).values());
        });
  }
}
