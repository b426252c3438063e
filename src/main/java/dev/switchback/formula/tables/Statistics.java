package dev.switchback.formula.tables;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.atoms.power.RoundedMatrix;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Groups;
import dev.switchback.linalg.DataAlgebra;
import dev.switchback.linalg.Definiteness;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Returns, covariances and quantiles of data. */
public final class Statistics {
  public static final Builtin RETURNS =
      Builtin.data(
          "returns(P)",
          "P[1:] / P[:-1] − 1, in date order if the rows are labelled by dates",
          Statistics::returns);

  public static final Builtin COV =
      Builtin.data("cov(R)", "The columns' covariance, over n − 1", Statistics::covariance);

  public static final Builtin SQRTM =
      Builtin.data(
          "sqrtm(S)",
          "The symmetric root of a positive semidefinite S: norm2(sqrtm(S) @ w) is √(wᵀSw)",
          Statistics::squareRoot);

  public static final Builtin QUANTILE =
      Builtin.data(
          "quantile(x, q, axis=None)",
          "The q quantile, interpolated linearly",
          call -> quantile(call, call.get("q").scalar(q -> q >= 0 && q <= 1, "from 0 to 1")));

  public static final Builtin MEDIAN =
      Builtin.data("median(x, axis=None)", "The median", call -> quantile(call, 0.5));

  public static final Builtin ARGMAX =
      Builtin.data(
          "argmax(x, axis=None)",
          "The position of the first largest entry",
          call ->
              reduce(
                  call,
                  x ->
                      IntStream.range(0, x.length)
                          .reduce(0, (best, k) -> x[k] > x[best] ? k : best)));

  /** Entries of a symmetric matrix may differ by this share of the largest. */
  private static final double ROUNDING = 1e-9;

  private Statistics() {}

  private static Numbers twoRows(Argument argument) {
    Numbers numbers = argument.numbers();
    if (numbers.axes().rows() < 2) {
      throw argument.expected("at least two rows");
    }
    return numbers;
  }

  private static Value returns(Call call) {
    Numbers prices = twoRows(call.get("P"));
    Index rows = prices.axes().get(0);
    int[] order = TimeOrder.of(call, rows);
    int width = prices.axes().columns();
    Axes axes = prices.axes().with(0, rows.select(Arrays.copyOfRange(order, 1, order.length)));
    return Numbers.generate(
        call.workspace(),
        axes,
        k -> {
          double[] all = prices.values();
          return all[order[k / width + 1] * width + k % width]
                  / all[order[k / width] * width + k % width]
              - 1;
        });
  }

  private static Value covariance(Call call) {
    Numbers data = twoRows(call.get("R"));
    Axes own = data.axes();
    if (own.rank() > 2) {
      throw call.get("R").expected("a vector or a matrix");
    }
    Workspace workspace = call.workspace();
    workspace.planProduct((double) own.columns() * own.columns() * own.rows());
    return Numbers.of(
        workspace,
        own.rank() == 1 ? Axes.SCALAR : Axes.of(own.get(1), own.get(1)),
        () -> {
          double cells = (double) own.columns() * own.columns();
          workspace.compute(cells * own.rows());
          workspace.reserve(Double.BYTES * cells);
          return DataAlgebra.covariance(Canonicalizer.finite(data).matrix(), own.rows() - 1.0);
        });
  }

  private static Value squareRoot(Call call) {
    Numbers matrix = call.get("S").numbers();
    Axes axes = matrix.axes();
    int n = axes.rows();
    if (axes.rank() != 2 || axes.columns() != n) {
      throw call.get("S").expected("a square matrix");
    }
    call.workspace().planProduct(10 * Math.pow(n, 3));
    Alignment met = Alignment.of(axes.get(0), axes.get(1));
    DataCells cells =
        RoundedMatrix.clip(call, matrix).orElse(matrix).cells().take(null, met.order());
    return Numbers.of(
        call.workspace(),
        Axes.of(met.index(), met.index()),
        () -> {
          Canonicalizer.finite(matrix);
          call.workspace().compute(10 * Math.pow(n, 3));
          double[] entries = cells.values();
          double slack = ROUNDING * Vectors.maxAbs(entries);
          boolean valid =
              IntStream.range(0, n * n)
                      .allMatch(k -> Math.abs(entries[k] - entries[k % n * n + k / n]) <= slack)
                  && Definiteness.of(cells.matrix()) == Definiteness.SEMIDEFINITE;
          return (valid ? DataAlgebra.squareRoot(entries, n) : Optional.<double[]>empty())
              .orElseThrow(
                  () ->
                      fault(
                          call.span(),
                          "%s needs a symmetric, positive semidefinite matrix. If rounding spoilt that, give more digits or add a little to the diagonal.",
                          call.span()));
        });
  }

  private static Value quantile(Call call, double level) {
    call.workspace().planProduct(Workspace.SORT_COST * call.get("x").axes().size());
    return reduce(
        call,
        entries -> {
          Arrays.sort(entries);
          double at = level * (entries.length - 1);
          double below = entries[(int) Math.floor(at)];
          return below + (at - Math.floor(at)) * (entries[(int) Math.ceil(at)] - below);
        });
  }

  private static Value reduce(Call call, ToDoubleFunction<double[]> reduction) {
    Numbers x = call.get("x").numbers();
    Groups groups = Groups.of(call, x.axes());
    return Numbers.generate(
        call.workspace(),
        groups.axes(),
        g -> reduction.applyAsDouble(Vectors.pick(x.values(), groups.entries(g))));
  }
}
