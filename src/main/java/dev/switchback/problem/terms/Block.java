package dev.switchback.problem.terms;

import dev.switchback.problem.data.MatrixType;
import dev.switchback.problem.data.VectorType;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.FieldValues;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An object of the problem, with its shape settled.
 *
 * @param placement the variables that it reads; null if a fault hides them
 * @param outer the variables from which it chooses; null likewise
 * @param rows those of its matrix, or of the identity that stands in for it; 0 if it has none
 * @param sums the lists of terms inside it
 */
record Block(
    FieldValues values,
    @Nullable Placement placement,
    @Nullable Placement outer,
    int rows,
    List<List<Block>> sums) {

  /** The lists of terms inside an object. */
  static List<List<FieldValues>> sums(FieldValues values) {
    List<FieldValues> terms = values.get(ConstraintTypes.TERMS);
    return terms == null ? values.get(TermTypes.OF, List.of()) : List.of(terms);
  }

  /** Whether a vector has an entry for each row of a matrix that the user wrote. */
  static boolean followsMatrix(FieldValues values, Field<?> vector) {
    return ((VectorType) vector.type()).perRow()
        && values.form().fields().stream()
            .anyMatch(
                field ->
                    field.type() instanceof MatrixType
                        && (field.required() || values.given(field)));
  }

  int width() {
    return placement == null ? 0 : placement.size();
  }
}
