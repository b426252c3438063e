package dev.switchback.problem.terms;

import dev.switchback.function.spectral.LargestSingularValue;
import dev.switchback.function.spectral.SpectralFunction;
import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.model.term.ModelTerm;
import dev.switchback.model.term.SpectralModel;
import dev.switchback.model.term.SymmetryCheck;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.fault.Words;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.ValueTypes;
import java.util.function.IntFunction;

/** The terms of a matrix R, whose entries are r = Ax − b, row by row. */
final class MatrixTerms {
  static final Field<Long> COLUMNS =
      Field.optional(
          "columns",
          ValueTypes.whole(1, Integer.MAX_VALUE),
          "The columns of R. Default: R is square.");

  private MatrixTerms() {}

  static ModelTerm symmetric(BlockLoader loader, IntFunction<SpectralFunction> ofOrder) {
    MatrixSource matrix = loader.matrix(TermTypes.A);
    return term(
        loader, matrix, ofOrder.apply(order(loader, loader.values().node(), matrix.rows())));
  }

  static ModelTerm singularValue(BlockLoader loader) {
    MatrixSource matrix = loader.matrix(TermTypes.A);
    int columns = loader.get(COLUMNS, (long) Symmetric.squareOrder(matrix.rows())).intValue();
    if (loader.values().given(COLUMNS)
        ? matrix.rows() % columns != 0
        : columns * columns != matrix.rows()) {
      throw loader.refuse(
          loader.values().at(COLUMNS),
          "Ax − b has %s, which do not fill a %s. Give R's \"columns\", and a row of A for each entry of R."
              .formatted(
                  Words.count(matrix.rows(), "row"),
                  loader.values().given(COLUMNS)
                      ? "matrix of " + Words.count(columns, "column")
                      : "square matrix"));
    }
    return term(loader, matrix, new LargestSingularValue(matrix.rows() / columns, columns));
  }

  private static ModelTerm term(
      BlockLoader loader, MatrixSource matrix, SpectralFunction function) {
    return new SpectralModel(function, matrix, loader.vector(TermTypes.B, 0), symmetry(loader));
  }

  static SymmetryCheck symmetry(BlockLoader loader) {
    return SymmetryCheck.ofRows(loader.origin());
  }

  /** The order of a square matrix of so many entries. */
  static int order(BlockLoader loader, Node place, int entries) {
    int order = Symmetric.squareOrder(entries);
    if (order * order != entries) {
      throw loader.refuse(
          place,
          "The matrix has %s here, so it is not square: %s × %s has %s, and the next has %s. Give a row of A for each entry, row by row, with both triangles."
              .formatted(
                  Words.count(entries, "entry"),
                  order,
                  order,
                  order * order,
                  (order + 1L) * (order + 1L)));
    }
    return order;
  }
}
