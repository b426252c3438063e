package dev.switchback.formula.compile;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.canonical.ConvexPart;
import dev.switchback.formula.canonical.EntryLossPart;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.NormPart;
import dev.switchback.formula.canonical.VariableBounds;
import dev.switchback.function.KinkedLoss;
import dev.switchback.geometry.L1Ball;
import dev.switchback.geometry.Simplex;
import dev.switchback.model.ModelDomain;
import dev.switchback.model.data.VectorSource;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Recognises the constraint that, with the bounds, makes the domain a simplex or a ball. */
final class SimpleSets {
  private SimpleSets() {}

  /** A domain, and the factor of its total or norm in the constraint. */
  record Match(ModelDomain domain, double factor) {}

  /** Whether it may be one, for so many declared variables. Balls are for the paper's methods. */
  static boolean isCandidate(BoundedForm bounded, int declared, boolean mirrorDescent) {
    LinearForm form = bounded.form();
    if (form.size() != 1) {
      return false;
    } else if (form.isAffine()) {
      CompressedRows row = form.coefficients();
      return form.isExplicit()
          && bounded.lower()[0] == bounded.upper()[0]
          && declared > 1
          && row.entries() == declared
          && row.allEntries(k -> row.value(k) == row.value(0) && row.column(k) == k);
    }
    return mirrorDescent && !bounded.hasLower() && radial(form, declared) != null;
  }

  /** The argument x − center, if the form is a multiple of its 1-norm or 2-norm plus a constant. */
  private static @Nullable LinearForm radial(LinearForm form, int declared) {
    if (form.parts().size() != 1 || form.withoutParts().entries() > 0) {
      return null;
    }
    ConvexPart part = form.parts().keySet().iterator().next();
    CompressedRows weights = form.weights(part);
    LinearForm argument = null;
    if (part instanceof NormPart norm && norm.size() == 1) {
      argument = norm.argument();
    } else if (part instanceof EntryLossPart losses
        && losses.loss().equals(KinkedLoss.ABSOLUTE)
        && !losses.argument().hasConstant()
        && weights.entries() == part.size()
        && weights.isUniform()) {
      argument = losses.argument();
    }
    return argument != null
            && argument.isExplicit()
            && argument.size() == declared
            && argument.coefficients().isSelection()
        ? argument
        : null;
  }

  /** The domain of a candidate, once all bounds and auxiliary variables are known. */
  static Optional<Match> match(BoundedForm bounded, int declared, VariableBounds box) {
    LinearForm form = bounded.form();
    CompressedRows row =
        form.isAffine() ? form.coefficients() : form.parts().values().iterator().next();
    double factor = row.value(0);
    double size = (bounded.upper()[0] - form.constant()[0]) / factor;
    IntPredicate fits =
        form.isAffine()
            ? j -> box.lower(j) == 0 && box.upper(j) >= size
            : j -> Double.isInfinite(box.lower(j)) && Double.isInfinite(box.upper(j));
    if (box.count() != declared
        || !(size > 0 && Double.isFinite(size))
        || !IntStream.range(0, declared).allMatch(fits)) {
      return Optional.empty();
    } else if (form.isAffine()) {
      ModelDomain simplex = new ModelDomain.Fixed(new Simplex(declared, size));
      return Optional.of(new Match(simplex, factor));
    } else if (form.parts().keySet().iterator().next() instanceof EntryLossPart) {
      ModelDomain ball = new ModelDomain.Fixed(new L1Ball(declared, size));
      return Optional.of(new Match(ball, factor));
    }
    LinearForm argument = Objects.requireNonNull(radial(form, declared));
    double[] shift = argument.constant();
    double[] center = new double[declared];
    for (int k = 0; k < declared; k++) {
      center[argument.coefficients().column(k)] = 0 - shift[k];
    }
    ModelDomain ball = new ModelDomain.EuclideanBall(declared, VectorSource.of(center), size);
    return Optional.of(new Match(ball, factor));
  }
}
