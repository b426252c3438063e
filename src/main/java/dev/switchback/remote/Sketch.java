package dev.switchback.remote;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.Reduction;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.remote.pass.KeptRows;
import dev.switchback.remote.pass.Pass;
import dev.switchback.remote.pass.PassResult;
import dev.switchback.remote.pass.RowFunction;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one pass at x tells of a term: the kept rows K, and the sum T of the others' tangents. The
 * relaxation is a reduction over K plus T. It lies below the term because each reduction is a
 * maximum over shares of its rows, and here the shares outside K are fixed:
 *
 * <ul>
 *   <li>a sum keeps K's weights
 *   <li>a CVaR gives K the part of the tail that the others leave
 *   <li>a maximum is that over K alone
 *   <li>a log-sum-exp, and a norm, is multiplied by K's share of it at x
 * </ul>
 */
final class Sketch {
  /** A CVaR counts as exact if its bounds agree to this share of the magnitudes summed. */
  private static final double ROUNDING = 1e-13;

  private final Pass pass;
  private final PassResult result;
  private final RowFunction function;
  private final double[] x;
  private final KeptRows kept;

  /** Under a maximum, rows of earlier passes are kept too, or the points could cycle. */
  Sketch(Pass pass, PassResult result, @Nullable KeptRows earlier) {
    this.pass = pass;
    this.result = result;
    function = pass.function();
    x = Objects.requireNonNull(pass.x());
    kept =
        KeptRows.join(
            x.length,
            Stream.concat(result.rows().values().stream(), Stream.ofNullable(earlier)).toList());
  }

  double[] x() {
    return x;
  }

  boolean finite() {
    return result.finite();
  }

  double mass() {
    return result.rest().mass() + result.kept().mass();
  }

  /** Σ share_i·ℓ_i over all rows. */
  private double sum() {
    return result.rest().value() + result.kept().value();
  }

  /** The derivative of the term by that sum. */
  private double outerDerivative() {
    if (function.root()) {
      return sum() == 0 ? 0 : 0.5 / Math.sqrt(sum());
    }
    return function.kind() == Reduction.Kind.LOG_SUM_EXP ? 1 / mass() : 1;
  }

  /** Σ |share_i·ℓ′_i| over the rows that were not kept. */
  double foldedSteepness() {
    return outerDerivative() * result.rest().steepness();
  }

  /** K with its rows' own weights. */
  private KeptTerm exact() {
    double scale =
        switch (function.kind()) {
          case SUM, MEAN ->
              function.root() && sum() > 0 ? Math.sqrt(result.kept().value() / sum()) : 1;
          case CVAR -> 1 - result.rest().mass();
          case MAX -> 1;
          case LOG_SUM_EXP -> result.kept().mass() / mass();
        };
    return new KeptTerm(
        function, kept.rows(), KeptTerm.weights(function, kept, pass.totals(), false), scale, 0);
  }

  /** K with each row standing for those like it. */
  KeptTerm weighted() {
    double[] weights = KeptTerm.weights(function, kept, pass.totals(), true);
    double scale =
        switch (function.kind()) {
          case SUM, MEAN ->
              function.root() && sum() > 0 ? Math.sqrt(result.inflated().value() / sum()) : 1;
          case CVAR -> Math.min(Vectors.sum(weights), 1 - mass() + result.inflated().mass());
          case MAX, LOG_SUM_EXP -> 1;
        };
    boolean soft = function.kind() == Reduction.Kind.LOG_SUM_EXP && result.kept().mass() > 0;
    return new KeptTerm(
        function, kept.rows(), weights, scale, soft ? Math.log(mass() / result.kept().mass()) : 0);
  }

  /** Whether the relaxation is valid, and equals the term at x. That takes a pivot near enough. */
  boolean touches() {
    KeptTerm own = exact();
    if (function.kind() == Reduction.Kind.MAX) {
      // Any row that the pass kept is at least as high as all that it left.
      return result.count() > 0;
    } else if (function.kind() != Reduction.Kind.CVAR) {
      return true;
    } else if (own.scale() < -ROUNDING || own.scale() > Vectors.sum(own.weights()) + ROUNDING) {
      return false;
    }
    // For any t, CVaR ≤ t + Σ w_i·max(0, ℓ_i − t).
    double t = pass.pivot().loss();
    double excess = sum() + t * (1 - mass()) - (own.value(x) + result.rest().value());
    double edge = KeptTerm.edge(own.levels(x), own.weights(), own.scale());
    return (result.highestBelow() <= edge && edge <= result.lowestAbove())
        || excess <= ROUNDING * (Math.abs(t) + Math.abs(sum()));
  }

  /** The term at x. */
  private double value() {
    if (function.kind() == Reduction.Kind.LOG_SUM_EXP) {
      return pass.pivot().loss() + Math.log(mass());
    }
    return function.root() ? Math.sqrt(sum()) : exact().value(x) + result.rest().value();
  }

  Term relaxation(Consumer<Matrix> owner) {
    return withTangent(exact(), result.rest().gradient().clone(), owner);
  }

  /** The weighted rows, and a linear term that makes up the difference from all rows at x. */
  Term estimate(Consumer<Matrix> owner) {
    double[] gradient = result.rest().gradient().clone();
    Vectors.addScaled(1, result.kept().gradient(), gradient);
    if (function.kind() != Reduction.Kind.LOG_SUM_EXP) {
      Vectors.addScaled(-1, result.inflated().gradient(), gradient);
    } else if (result.kept().mass() > 0) {
      Vectors.addScaled(-mass() / result.kept().mass(), result.kept().gradient(), gradient);
    }
    return withTangent(weighted(), gradient, owner);
  }

  private Term withTangent(KeptTerm rows, double[] gradient, Consumer<Matrix> owner) {
    Term term = rows.term(owner);
    if (function.kind() == Reduction.Kind.MAX) {
      return term;
    }
    Vectors.scale(outerDerivative(), gradient);
    return new SumTerm(
        List.of(
            term, new LinearTerm(gradient, value() - term.value(x) - Vectors.dot(gradient, x))));
  }
}
