package dev.switchback.method.level;

import dev.switchback.function.Growth;
import dev.switchback.function.Norm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.function.spectral.LargestEigenvalue;
import dev.switchback.function.spectral.NegativeLogDeterminant;
import dev.switchback.function.spectral.SpectralTerm;
import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.level.state.Tuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Moves a start to where the matrix R of each log-determinant is positive definite. */
final class MatrixStart {
  private MatrixStart() {}

  /** The start itself if it is there, or if no such point is found. */
  static double[] of(Program program, double[] start, BooleanSupplier interrupted) {
    List<Piece> pieces = new ArrayList<>(Piece.of(program.objective(), program.dimension()));
    for (Constraint constraint : program.constraints()) {
      if (constraint instanceof ConvexConstraint convex) {
        pieces.addAll(Piece.of(convex.term(), program.dimension()));
      }
    }
    pieces.removeIf(
        piece ->
            !(piece.shape() instanceof Shape.Spectral shape
                && shape.function() instanceof NegativeLogDeterminant));
    if (pieces.stream()
        .allMatch(piece -> Double.isFinite(piece.term().value(piece.over().gather(start))))) {
      return start;
    }
    double share = 1;
    for (int k = 0; k < Tuning.MARGINS && !interrupted.getAsBoolean(); k++) {
      double margin = share;
      List<Constraint> inside = pieces.stream().map(piece -> inside(piece, margin)).toList();
      double[] found =
          InteriorStart.feasible(
              new Program(new SumTerm(List.of()), inside, program.domain()), start, interrupted);
      if (found != null) {
        return found;
      }
      share *= Tuning.MARGIN_SHRINK;
    }
    return start;
  }

  /** λ_max(−R) ≤ −margin, for a margin that is this share of R's largest constant, or of 1. */
  private static Constraint inside(Piece piece, double share) {
    Shape.Spectral shape = (Shape.Spectral) piece.shape();
    int order = ((NegativeLogDeterminant) shape.function()).order();
    double size = Vectors.maxAbs(shape.offsets());
    Term largest =
        new SpectralTerm(new LargestEigenvalue(order), shape.matrix(), negated(shape.offsets()));
    return new ConvexConstraint(
        "", new PlacedTerm(new Mirrored(largest), 1, piece.over()), -share * (size > 0 ? size : 1));
  }

  private static double[] negated(double[] vector) {
    return Arrays.stream(vector).map(entry -> -entry).toArray();
  }

  /** f(−x). */
  private record Mirrored(Term function) implements Term {
    @Override
    public double value(double[] x) {
      return function.value(negated(x));
    }

    @Override
    public double evaluate(double[] x, double factor, double[] slope) {
      return function.evaluate(negated(x), -factor, slope);
    }

    @Override
    public Growth growth(Norm norm) {
      return function.growth(norm);
    }
  }
}
