package dev.switchback.function.structure;

import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import java.util.ArrayList;
import java.util.List;

/**
 * One summand of a function: weight·term(x[over]), for a weight above 0.
 *
 * @param term evaluates the piece, without its weight, on the selected variables
 */
public record Piece(double weight, Selection over, Term term, Shape shape) {
  /** The pieces that a function of so many variables adds up, always in the same order. */
  public static List<Piece> of(Term function, int dimension) {
    return of(function, Selection.all(dimension));
  }

  /** The pieces of function(x[over]). */
  public static List<Piece> of(Term function, Selection over) {
    List<Piece> pieces = new ArrayList<>();
    function.addPieces(1, over, pieces);
    return pieces;
  }

  /** Whether a piece of the function is known only through its evaluations. */
  public static boolean hasOracle(Term function, Selection over) {
    return of(function, over).stream().anyMatch(piece -> piece.shape() instanceof Shape.Oracle);
  }
}
