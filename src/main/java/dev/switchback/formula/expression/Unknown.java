package dev.switchback.formula.expression;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Numbers;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A declared variable: some consecutive entries of x. */
public final class Unknown extends Atom {
  private final Axes axes;
  private final int first;
  private final Sign sign;
  private final @Nullable BoundSigns bounds;

  public Unknown(Axes axes, int first, Sign sign, @Nullable BoundSigns bounds) {
    super(List.of());
    this.bounds = bounds;
    this.axes = axes;
    this.first = first;
    this.sign = sign;
  }

  @Nullable BoundSigns bounds() {
    return bounds;
  }

  @Override
  public Axes axes() {
    return axes;
  }

  @Override
  public Sign sign() {
    return sign;
  }

  @Override
  public Convexity convexity() {
    return Convexity.AFFINE;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.INCREASING;
  }

  @Override
  public Numbers value(Workspace workspace) {
    throw new IllegalStateException("a variable has a value only in an answer");
  }

  @Override
  public LinearForm canonical(Canonicalizer model) {
    return LinearForm.variables(model.workspace(), first, axes.size());
  }
}
