package dev.switchback.formula.canonical;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.CompressedRowsBuilder;
import dev.switchback.formula.array.RowSources;
import dev.switchback.formula.array.Sign;
import dev.switchback.model.data.MatrixSources;
import dev.switchback.model.data.Subset;
import dev.switchback.problem.Datasets.MatrixSource;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The coefficients of an affine form as a matrix of the model: diag(scales)·A·x[variables].
 *
 * @param scales none of them 0; null if all are 1
 */
record AffineRows(MatrixSource source, int[] variables, double @Nullable [] scales) {

  /** The data's own matrix if the form uses it whole, and otherwise null. */
  static @Nullable AffineRows shared(LinearForm form) {
    if (form.products().size() != 1) {
      return null;
    }
    DataProduct product = form.products().get(0);
    CompressedRows left = product.left();
    if (product.copies() > 1
        || !left.isDiagonal(product.data().rows())
        || !product.right().isSelection()) {
      return null;
    }
    int[] variables = product.right().entryColumns();
    double[] scales = scales(left);
    CompressedRows rest = form.coefficients();
    if (rest.entries() == 0) {
      return new AffineRows(product.data().source(), variables, scales);
    }
    // An intercept: one more variable, scaled in each row as the data is.
    int intercept = rest.column(0);
    double last = rest.value(0) / left.value(0);
    if (!rest.isMonomial()
        || !isIntercept(rest, last, left)
        || Arrays.stream(variables).anyMatch(j -> j == intercept)) {
      return null;
    }
    int[] all = Arrays.copyOf(variables, variables.length + 1);
    all[variables.length] = intercept;
    return new AffineRows(product.data().sourceWith(last), all, scales);
  }

  private static boolean isIntercept(CompressedRows rest, double factor, CompressedRows scales) {
    for (int i = 0; i < rest.rows(); i++) {
      if (rest.column(i) != rest.column(0) || rest.value(i) != factor * scales.value(i)) {
        return false;
      }
    }
    return true;
  }

  /** The identity, if each entry is a multiple of a variable of its own, and otherwise null. */
  static @Nullable AffineRows identity(LinearForm form) {
    CompressedRows rows = form.coefficients();
    if (!form.isExplicit() || !rows.isMonomial() || rows.usedColumns().length < rows.rows()) {
      return null;
    }
    return new AffineRows(MatrixSources.identity(rows.rows()), rows.entryColumns(), scales(rows));
  }

  private static double @Nullable [] scales(CompressedRows diagonal) {
    return diagonal.isUniform() && diagonal.value(0) == 1 ? null : diagonal.entryValues();
  }

  /** A matrix without scales: shared if it can be. */
  static AffineRows unscaled(LinearForm form) {
    AffineRows rows = form.isExplicit() ? identity(form) : shared(form);
    return rows != null && rows.scales == null ? rows : form.copied();
  }

  /** A matrix of the form's own, which is written when it is opened. */
  static AffineRows copy(LinearForm form) {
    int[] used = form.usedVariables();
    int[] variables = used.length == 0 ? new int[1] : used;
    int first = variables[0];
    boolean consecutive = variables[variables.length - 1] - first == variables.length - 1;
    IntUnaryOperator place = consecutive ? j -> j - first : j -> Arrays.binarySearch(variables, j);
    form.workspace().compute(CompressedRowsBuilder.COST * form.entries());
    if (!form.coefficients().allValues(Double::isFinite)) {
      throw Reformulation.overflow();
    }
    MatrixSource source =
        RowSources.of(
            form.size(),
            variables.length,
            form.entries(),
            form.products().stream().map(product -> product.data().readable()).toList(),
            (opened, i, out) ->
                form.write(opened, i, (j, value) -> out.visit(place.applyAsInt(j), value)));
    return new AffineRows(source, variables, null);
  }

  /** Whether every scale is 1 or −1. */
  boolean hasSigns() {
    for (int i = 0; scales != null && i < scales.length; i++) {
      if (Math.abs(scales[i]) != 1) {
        return false;
      }
    }
    return true;
  }

  boolean isNegated() {
    return scales != null && hasSigns() && Sign.of(scales).nonPositive();
  }

  /** The variables that the columns multiply, among so many. */
  Subset over(int dimension) {
    return subset(dimension, variables);
  }

  static Subset subset(int dimension, int[] variables) {
    boolean all =
        variables.length == dimension
            && IntStream.range(0, dimension).allMatch(j -> variables[j] == j);
    return all ? Subset.all(dimension) : Subset.of(dimension, variables);
  }
}
