package dev.switchback.formula.canonical;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.structure.ConicLoss;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A kinked loss beyond a threshold, such as pos(abs(r) − ε), as one kinked loss for each side. That
 * needs no new variables, so a fit keeps its row terms, and the routes for those.
 */
final class DeadZone {
  private DeadZone() {}

  /**
   * For l ≤ 0 ≤ u and d ≤ 0, pos(max(l·r, u·r) + d) = pos(l·r + d) + pos(u·r + d), since at most
   * one of the two is positive. Null for any other loss or argument.
   */
  static @Nullable LinearForm split(ConicLoss outer, LinearForm argument, Reformulation model) {
    if (!(outer instanceof KinkedLoss positive && positive.left() == 0)
        || argument.parts().size() != 1
        || argument.withoutParts().entries() > 0
        || !Arrays.stream(argument.constant()).allMatch(d -> d <= 0)) {
      return null;
    }
    ConvexPart part = argument.parts().keySet().iterator().next();
    CompressedRows weights = argument.parts().values().iterator().next();
    if (!(part instanceof EntryLossPart losses && losses.loss() instanceof KinkedLoss inner)
        || inner.left() >= 0
        || inner.right() <= 0
        || !weights.isMonomial()
        || !weights.allValues(weight -> weight > 0)) {
      return null;
    }
    LinearForm residual = losses.argument().map(weights);
    LinearForm shift = argument.withoutParts();
    return model
        .loss(outer, residual.times(inner.left()).plus(shift))
        .plus(model.loss(outer, residual.times(inner.right()).plus(shift)));
  }
}
