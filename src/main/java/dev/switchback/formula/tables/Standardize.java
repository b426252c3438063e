package dev.switchback.formula.tables;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Lazy;
import dev.switchback.formula.array.RowSources;
import dev.switchback.formula.data.Alignment;
import dev.switchback.formula.data.Frame;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Preparation;
import dev.switchback.formula.data.Value;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.syntax.Span;
import dev.switchback.linalg.DataAlgebra;
import dev.switchback.linalg.Vectors;
import dev.switchback.problem.Datasets.Lease;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** (x − mean)/deviation for each column, with the deviation over n. A constant column becomes 0. */
public final class Standardize {
  public static final Builtin BUILTIN =
      Builtin.data(
          "standardize(X, like=None)",
          "Columns of mean 0 and deviation 1, over n; with `like`, shifted and scaled as those were",
          Standardize::apply);

  private Standardize() {}

  private static Value apply(Call call) {
    Optional<Numbers> like = call.find("like").map(Argument::numbers);
    Numbers x = like.isPresent() ? columnsLike(call.get("X"), like.get()) : call.get("X").numbers();
    if (x.axes().rank() == 0 || x.axes().rank() > 2) {
      throw call.get("X").expected("a vector or a matrix");
    }
    Preparation.Scaling earlier = like.map(other -> other.preparation().scaling()).orElse(null);
    Preparation.Scaling scaling = earlier != null ? earlier : scaling(like.orElse(x), call.span());
    Index own = columns(x);
    int[] order =
        own.isLabelled() && scaling.columns().isLabelled()
            ? IntStream.range(0, own.size())
                .map(j -> scaling.columns().position(own.label(j), "column"))
                .toArray()
            : Alignment.of(own, scaling.columns()).order();
    DataCells cells = Canonicalizer.finite(x);
    double[] row = new double[own.size()];
    RowSources.RowWriter writer =
        (opened, i, out) -> {
          DataAlgebra.Moments moments = scaling.moments().get();
          opened.get(0).copyRow(i, row);
          for (int j = 0; j < row.length; j++) {
            int at = order == null ? j : order[j];
            double deviation = moments.deviations()[at];
            out.visit(j, (row[j] - moments.means()[at]) / (deviation > 0 ? deviation : 1));
          }
        };
    return new Numbers(
            x.axes(),
            DataCells.written(
                call.workspace(),
                cells.rows(),
                row.length,
                Double.POSITIVE_INFINITY,
                List.of(cells.readable()),
                writer))
        .preparedBy(new Preparation(x.preparation().features(), scaling));
  }

  /** Of a table, only the columns that the other matrix has. */
  private static Numbers columnsLike(Argument given, Numbers like) {
    Index wanted = columns(like);
    if (given.value() instanceof Frame frame && wanted.isLabelled()) {
      IntStream positions =
          IntStream.range(0, wanted.size())
              .map(j -> frame.names().position(wanted.label(j), "column"));
      return frame.withColumns(positions.toArray()).numbers();
    }
    return given.numbers();
  }

  private static Index columns(Numbers numbers) {
    return numbers.axes().rank() == 2 ? numbers.axes().get(1) : Index.of(1);
  }

  private static Preparation.Scaling scaling(Numbers numbers, Span span) {
    DataCells cells = Canonicalizer.finite(numbers);
    Supplier<DataAlgebra.Moments> moments =
        () -> {
          try (Lease lease = cells.readable().open()) {
            DataAlgebra.Moments found = DataAlgebra.moments(lease.matrix());
            if (!Vectors.isFinite(found.deviations())) {
              throw fault(span, "A column's squares overflow double precision. Rescale it.");
            }
            return found;
          }
        };
    return new Preparation.Scaling(columns(numbers), new Lazy<>(moments));
  }
}
