package dev.switchback.formula.atoms.piecewise;

import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.expression.Builtin;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import java.util.Arrays;

/** The sum of the k largest entries, or of the k smallest. */
public final class SumLargest extends TailSum {
  public static final Builtin LARGEST =
      Builtin.atom(
          "sum_largest(x, k, axis=None)",
          Convexity.CONVEX,
          "The sum of the k largest entries",
          call -> new SumLargest(call, 1));

  public static final Builtin SMALLEST =
      Builtin.atom(
          "sum_smallest(x, k, axis=None)",
          Convexity.CONCAVE,
          "The sum of the k smallest entries",
          call -> new SumLargest(call, -1));

  private final double count;
  private final int direction;

  private SumLargest(Call call, int direction) {
    super(call, call.operand("x"));
    this.direction = direction;
    count = Math.min(groups.length(), call.get("k").scalar(k -> k >= 1e-9, "above 0"));
  }

  @Override
  public Convexity convexity() {
    return direction > 0 ? Convexity.CONVEX : Convexity.CONCAVE;
  }

  @Override
  protected double of(double[] entries) {
    return direction * largest(Arrays.stream(entries).map(x -> direction * x).toArray(), count);
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm x = model.form(argument(0)).times(direction);
    return tailMean(x, 1 - count / groups.length(), model).times(direction * count);
  }
}
