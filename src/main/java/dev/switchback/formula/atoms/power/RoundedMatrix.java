package dev.switchback.formula.atoms.power;

import dev.switchback.formula.array.Clipped;
import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Call;
import dev.switchback.linalg.DataAlgebra;
import dev.switchback.linalg.Definiteness;
import dev.switchback.linalg.Vectors;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A semidefinite matrix that was saved to a few digits, and so has eigenvalues a little below 0.
 * Those are raised to 0, which gives the nearest semidefinite matrix.
 */
public final class RoundedMatrix {
  /** More digits than this are not rounded by enough to matter. */
  private static final int MOST_DIGITS = 12;

  /**
   * The largest entry must have this many digits. With fewer, the numbers are meant as they are.
   */
  private static final int LEAST_DIGITS = 2;

  private static final int LARGEST_SPARSE = 500;

  private RoundedMatrix() {}

  /**
   * The clipped matrix, with a warning, if the rounding of its own digits explains its eigenvalues.
   */
  public static Optional<Numbers> clip(Call call, Numbers matrix) {
    DataCells cells = matrix.cells().unscaled();
    Clipped clipped =
        call.workspace().clipped().computeIfAbsent(cells, key -> clip(key, matrix.axes()));
    if (clipped == null) {
      return Optional.empty();
    }
    clipped.places().add(call.span());
    call.warn(
        String.format(
            Locale.ROOT,
            "The matrix in %s has the eigenvalue %.2e, which the rounding of its digits explains. Its eigenvalues below 0 are taken as 0.",
            call.span(),
            clipped.eigenvalue()));
    return Optional.of(scaledLike(matrix, clipped));
  }

  /** At an answer, a form that was solved with a clipped matrix is evaluated with it too. */
  public static Operand asSolved(Call call, Operand operand) {
    if (call.atAnswer() && operand instanceof Numbers matrix) {
      Clipped clipped = call.workspace().clipped().get(matrix.cells().unscaled());
      if (clipped != null
          && clipped.places().stream().anyMatch(place -> place.contains(call.span()))) {
        return scaledLike(matrix, clipped);
      }
    }
    return operand;
  }

  private static Numbers scaledLike(Numbers matrix, Clipped clipped) {
    return matrix.with(matrix.axes(), clipped.cells().times(matrix.cells().factor()));
  }

  private static @Nullable Clipped clip(DataCells cells, Axes axes) {
    int n = cells.rows();
    if (cells.firstNonFinite() >= 0 || (cells.isSparse() && n > LARGEST_SPARSE)) {
      return null;
    }
    int[] across = Alignment.of(axes.get(0), axes.get(1)).order();
    DataCells ordered = cells.take(null, across);
    double[] entries = ordered.values();
    boolean plausible =
        IntStream.range(0, n * n)
            .allMatch(
                k ->
                    entries[k] == entries[k % n * n + k / n]
                        && (k / n != k % n || entries[k] >= 0));
    double error = plausible ? roundingError(entries, n) : 0;
    if (error == 0 || Definiteness.of(ordered.matrix()) != Definiteness.INDEFINITE) {
      return null;
    }
    cells.workspace().compute(10 * Math.pow(n, 3));
    DataAlgebra.Mapped mapped =
        DataAlgebra.mapEigenvalues(entries, n, value -> Math.max(0, value)).orElse(null);
    if (mapped == null || mapped.leastEigenvalue() <= -error) {
      return null;
    }
    double[] nearest = cells.workspace().doubles((long) n * n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        nearest[i * n + (across == null ? j : across[j])] =
            mapped.entries()[Math.max(i, j) * n + Math.min(i, j)];
      }
    }
    return new Clipped(
        DataCells.dense(cells.workspace(), n, n, () -> nearest),
        mapped.leastEigenvalue(),
        new HashSet<>());
  }

  /**
   * How far rounding can have moved an eigenvalue; 0 if the entries show no rounding. Errors of up
   * to h_ij have a norm below the largest Σ_j h_ij, and at random about 1.15 times the largest
   * √(Σ_j h_ij²). Twice that root is allowed.
   */
  private static double roundingError(double[] entries, int n) {
    DoubleUnaryOperator halfUnit = halfUnit(entries);
    double error = 0;
    for (int i = 0; i < n; i++) {
      double[] row = Arrays.stream(entries, i * n, (i + 1) * n).map(halfUnit).toArray();
      error = Math.max(error, Math.min(Vectors.sum(row), 2 * Vectors.norm(row)));
    }
    return error;
  }

  /** Half a unit in an entry's last place, for so many decimals, so many digits, or a float. */
  private static DoubleUnaryOperator halfUnit(double[] entries) {
    int decimals = 0;
    int digits = 0;
    for (int k = 0; k < entries.length && digits <= MOST_DIGITS; k++) {
      BigDecimal written = BigDecimal.valueOf(entries[k]).stripTrailingZeros();
      decimals = Math.max(decimals, written.scale());
      digits = Math.max(digits, written.precision());
    }
    if (digits > MOST_DIGITS) {
      boolean floats = Arrays.stream(entries).allMatch(entry -> (float) entry == entry);
      return entry -> floats ? Math.ulp((float) entry) / 2.0 : 0;
    } else if (decimals == 0
        || digits < LEAST_DIGITS
        || Vectors.maxAbs(entries) < Math.pow(10, LEAST_DIGITS - decimals) / 2) {
      return entry -> 0;
    }
    double unit = Math.pow(10, -decimals);
    int kept = digits;
    return entry ->
        Math.max(unit, Math.pow(10, Math.floor(Math.log10(Math.abs(entry))) + 1 - kept)) / 2;
  }
}
