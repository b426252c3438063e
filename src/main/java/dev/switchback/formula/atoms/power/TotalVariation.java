package dev.switchback.formula.atoms.power;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.atoms.affine.Total;
import dev.switchback.formula.atoms.operator.Addition;
import dev.switchback.formula.atoms.operator.Concatenation;
import dev.switchback.formula.atoms.operator.Rearrangement;
import dev.switchback.formula.atoms.piecewise.Abs;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Broadcast;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Index;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.data.Origin;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.keys.TextOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Σ |x_(i+1) − x_i| for a vector. For matrices, the sum over all cells but those of the last row
 * and column of the norm of the steps down and across, in all of the matrices together.
 */
public final class TotalVariation {
  public static final Builtin BUILTIN =
      new Builtin(
          "tv(x, y=None, z=None)",
          Convexity.CONVEX.word(),
          "The total variation: `norm1(diff(x))` of a vector; of a matrix, or of an image's channels, the sum of the norms of each cell's steps down and across",
          TotalVariation::apply);

  private TotalVariation() {}

  private static Operand apply(Call call) {
    Argument first = call.get("x");
    Axes axes = first.operand().axes();
    if (axes.rank() == 0
        || axes.rank() > 2
        || axes.indices().stream().anyMatch(index -> index.size() < 2)) {
      throw first.expected("a vector or a matrix with at least two entries along each axis");
    }
    List<Operand> steps = new ArrayList<>();
    for (Argument channel :
        Stream.of("x", "y", "z").flatMap(name -> call.find(name).stream()).toList()) {
      Axes own = channel.operand().axes();
      if (!steps.isEmpty()
          && (axes.rank() == 1
              || own.rank() != 2
              || own.rows() != axes.rows()
              || own.columns() != axes.columns())) {
        throw fault(
            channel.span(),
            "tv takes one vector, or matrices of one shape. Add the variations of other arrays with +.");
      }
      own.indices().forEach(TextOrder::refuseSorted);
      own.indices().forEach(Origin::refuseAsNeighbours);
      Gather order = new Broadcast(List.of(axes, own)).gather(1);
      steps.add(step(call, channel.operand(), order, axes.columns()));
      if (axes.rank() == 2) {
        steps.add(step(call, channel.operand(), order, 1));
      }
    }
    if (axes.rank() == 1) {
      return call.apply(new Total(call, call.apply(new Abs(call, steps.get(0))), false));
    }
    Call across = call.with("axis", 1);
    Operand norms = call.apply(new Norm2(across, call.apply(Concatenation.matrix(steps, true))));
    return call.apply(new Total(call, norms, false));
  }

  /** Each cell's neighbour so many entries on, less the cell, as a vector. */
  private static Operand step(Call call, Operand x, Gather order, int distance) {
    int columns = x.axes().columns();
    int kept = Math.max(1, columns - 1);
    Axes cells = Axes.of(Index.of((x.axes().rows() - 1) * kept));
    IntFunction<Operand> shifted =
        by ->
            call.apply(
                new Rearrangement(
                    x, new Gather(cells, k -> order.source(k / kept * columns + k % kept + by))));
    return Addition.difference(call, shifted.apply(distance), shifted.apply(0));
  }
}
