package dev.switchback.formula.tables;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.DataMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Arrays made from nothing, and functions of data that have no convex form. */
public final class ArrayFunctions {
  public static final Builtin ONES =
      Builtin.data(
          "ones(n, m=None)",
          "A vector or a matrix of ones; an axis is a count or labels. For more axes, `ones((2, 3, 4))`",
          call -> filled(call, 1));

  public static final Builtin ZEROS =
      Builtin.data("zeros(n, m=None)", "A vector or a matrix of zeros", call -> filled(call, 0));

  public static final Builtin EYE =
      Builtin.data(
          "eye(n)",
          "The identity matrix, stored sparse",
          call -> {
            Index index = call.get("n").axis();
            int n = index.size();
            DataCells cells =
                DataCells.sparse(call.workspace(), n, n, n, () -> CompressedRows.identity(n));
            return new Numbers(Axes.of(index, index), cells);
          });

  public static final Builtin ARANGE =
      Builtin.data(
          "arange(start, stop=None, step=1)",
          "Evenly spaced numbers before `stop`; `arange(n)` is 0 to n − 1",
          ArrayFunctions::range);

  public static final Builtin SIGN =
      Builtin.data(
          "sign(x)", "−1, 0 or 1", call -> DataMap.of(Math::signum, call.get("x").numbers()));

  public static final Builtin ROUND =
      Builtin.data(
          "round(x, decimals=0)",
          "Rounded, with halves going to the even neighbour",
          call -> {
            double scale = Math.pow(10, call.find("decimals").map(Argument::integer).orElse(0));
            return DataMap.of(x -> Math.rint(x * scale) / scale, call.get("x").numbers());
          });

  public static final Builtin SIN =
      Builtin.data("sin(x)", "The sine", call -> DataMap.of(Math::sin, call.get("x").numbers()));

  public static final Builtin COS =
      Builtin.data("cos(x)", "The cosine", call -> DataMap.of(Math::cos, call.get("x").numbers()));

  private ArrayFunctions() {}

  private static Value filled(Call call, double value) {
    Argument first = call.get("n");
    List<Index> indices = new ArrayList<>();
    if (first.value() instanceof Numbers shape
        && shape.axes().rank() == 1
        && (shape.axes().rows() <= 2
            || (shape.axes().rows() <= Axes.MOST
                && first.span().text().matches("\\(.*|.*\\.shape")))) {
      // NumPy's ones((m, n))
      for (double length : shape.values()) {
        indices.add(new Argument(call.number(length), first.span(), call.workspace()).axis());
      }
    } else {
      indices.add(first.axis());
    }
    call.find("m").ifPresent(second -> indices.add(second.axis()));
    return Numbers.generate(call.workspace(), new Axes(indices), k -> value);
  }

  private static Value range(Call call) {
    double given = call.get("start").scalar(Double::isFinite, "finite");
    Optional<Double> stop = call.find("stop").map(end -> end.scalar(Double::isFinite, "finite"));
    double step =
        call.find("step")
            .map(s -> s.scalar(n -> n != 0 && Double.isFinite(n), "finite and not 0"))
            .orElse(1.0);
    double start = stop.isPresent() ? given : 0;
    double count = Math.ceil((stop.orElse(given) - start) / step);
    if (count < 1) {
      throw fault("%s is empty. Check its ends and its step.", call.span());
    }
    Index index = new Argument(call.number(count), call.span(), call.workspace()).axis();
    return Numbers.generate(call.workspace(), Axes.of(index), k -> start + k * step);
  }
}
