package dev.switchback.method.integer;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.function.structure.ConicForm;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.verify.duality.DualMinorant;
import dev.switchback.verify.duality.Multipliers;
import dev.switchback.verify.duality.PieceDual;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Takes the terms that are cut whole out of a program: those with many rows on few variables, and
 * oracles. A new variable t ≥ term(x) stands for each, so that no row of data reaches the master.
 */
final class WholeTerms {
  /** A term is cut whole from so many rows, and so many for each variable. */
  private static final int LEAST_ROWS = 200;

  private static final int ROWS_PER_COLUMN = 10;

  /** With more integers or variables in a term than this, its cuts need too many searches. */
  private static final int MOST_UNKNOWNS = 60;

  private final Program original;
  private final List<Epigraph> epigraphs = new ArrayList<>();
  private final Program rest;

  /**
   * x[column] ≥ the piece, with its weight.
   *
   * @param inObjective whether the column has a cost of 1, and enters no row
   */
  record Epigraph(Piece piece, int column, boolean inObjective) {
    /** The piece, on a point of so many entries. */
    Term term(int dimension) {
      return new PlacedTerm(piece.term(), piece.weight(), widened(piece.over(), dimension));
    }

    /** t − minorant(x) ≥ 0, from multipliers in which the piece had the given weight. */
    Affine cut(double[] anchor, double weight, List<PieceDual> duals) {
      int n = piece.over().size();
      double[] own = new double[n];
      Arrays.setAll(own, j -> anchor[piece.over().index(j)]);
      Term alone = new PlacedTerm(piece.term(), piece.weight(), Selection.all(n));
      DualMinorant below =
          DualMinorant.of(
              new Program(alone, List.of(), Box.free(n)),
              new Multipliers(own, weight, duals, List.of()));
      double[] values = new double[n + 1];
      int[] columns = new int[n + 1];
      Arrays.setAll(values, j -> j < n ? -below.gradient()[j] / weight : 1);
      Arrays.setAll(columns, j -> j < n ? piece.over().index(j) : column);
      return new Affine(
          columns, values, (Vectors.dot(below.gradient(), own) - below.value()) / weight);
    }
  }

  /** The program's domain must be a box. */
  WholeTerms(Program program) {
    original = program;
    Function<Integer, Term> objective = split(program.objective(), true);
    List<Function<Integer, Constraint>> constraints =
        program.constraints().stream().map(this::split).toList();
    int n = program.dimension() + epigraphs.size();
    Box box = (Box) program.domain();
    double[] lower = Arrays.copyOf(box.lower(), n);
    double[] upper = Arrays.copyOf(box.upper(), n);
    for (Epigraph epigraph : epigraphs) {
      lower[epigraph.column] = epigraph.piece.weight() * epigraph.piece.term().floor();
      upper[epigraph.column] = Double.POSITIVE_INFINITY;
    }
    rest =
        epigraphs.isEmpty()
            ? program
            : new Program(
                objective.apply(n),
                constraints.stream().map(constraint -> constraint.apply(n)).toList(),
                new Box(lower, upper),
                program.integers());
  }

  /** Whether the program has any such term. */
  static boolean any(Program program) {
    return !new WholeTerms(program).epigraphs.isEmpty();
  }

  List<Epigraph> epigraphs() {
    return epigraphs;
  }

  /** The program with their variables in their place. */
  Program rest() {
    return rest;
  }

  private Function<Integer, Constraint> split(Constraint constraint) {
    if (constraint instanceof LinearConstraint c) {
      return n ->
          new LinearConstraint(c.name(), c.matrix(), widened(c.over(), n), c.atLeast(), c.atMost());
    } else if (constraint instanceof ConeConstraint c) {
      return n ->
          new ConeConstraint(c.name(), c.matrix(), widened(c.over(), n), c.offsets(), c.cone());
    }
    ConvexConstraint convex = (ConvexConstraint) constraint;
    return split(convex.term(), false)
        .andThen(term -> new ConvexConstraint(convex.name(), term, convex.atMost()));
  }

  /** From the number of variables to the function, with its whole terms replaced. */
  private Function<Integer, Term> split(Term function, boolean objective) {
    List<Piece> kept = new ArrayList<>();
    int first = original.dimension() + epigraphs.size();
    for (Piece piece : Piece.of(function, original.dimension())) {
      if (isWhole(piece, objective)) {
        epigraphs.add(new Epigraph(piece, original.dimension() + epigraphs.size(), objective));
      } else {
        kept.add(piece);
      }
    }
    int[] added = IntStream.range(first, original.dimension() + epigraphs.size()).toArray();
    Term sum = new LinearTerm(Vectors.filled(added.length, 1), 0);
    return n ->
        new SumTerm(
            Stream.concat(
                    kept.stream()
                        .map(p -> new PlacedTerm(p.term(), p.weight(), widened(p.over(), n))),
                    Stream.of(new PlacedTerm(sum, 1, Selection.of(n, added))))
                .toList());
  }

  private boolean isWhole(Piece piece, boolean objective) {
    int columns = piece.over().size();
    return Piece.hasOracle(piece.term(), Selection.all(columns))
        || (Math.max(columns, original.integers().length) <= MOST_UNKNOWNS
            && dataRows(piece.shape(), objective)
                >= Math.max(LEAST_ROWS, ROWS_PER_COLUMN * columns));
  }

  /**
   * 0 where cuts will not do: a loss with a domain has none outside it, and the objective's sum of
   * squares is smaller as AᵀA.
   */
  static int dataRows(Shape shape, boolean objective) {
    if (shape instanceof Shape.Losses losses) {
      boolean squares =
          objective && losses.reduction().additive() && ConicForm.of(losses.loss()).isSquare();
      return squares || losses.loss().nonNegativeDomain() ? 0 : losses.rows().count();
    } else if (shape instanceof Shape.Softmax softmax) {
      return softmax.groups().matrix().rows();
    } else if (shape instanceof Shape.Distances distances) {
      return distances.points().rows();
    }
    return shape instanceof Shape.EuclideanNorm norm ? norm.matrix().rows() : 0;
  }

  private static Selection widened(Selection over, int dimension) {
    return Selection.of(dimension, IntStream.range(0, over.size()).map(over::index).toArray());
  }
}
