package dev.switchback.formula.canonical;

import dev.switchback.formula.array.Sign;
import dev.switchback.function.HuberLoss;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.Reduction;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.loss.AsymmetricSquaredLoss;
import dev.switchback.function.loss.NegativeLogLoss;
import dev.switchback.function.loss.PowerLoss;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.linalg.Vectors;
import dev.switchback.model.data.VectorSource;
import dev.switchback.model.term.ModelRows;
import dev.switchback.model.term.ModelTerm;
import dev.switchback.model.term.NegativeLogRows;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes a row term of a loss of an affine form, on the data's own matrix wherever it can. */
final class LossTerms {
  private LossTerms() {}

  /** weight times the reduction of the losses, with a weight for each row. */
  static PendingTerm of(
      ConicLoss loss,
      LinearForm form,
      Reduction reduction,
      double[] rowWeights,
      double weight,
      Reformulation model) {
    restrict(loss, form, model);
    AffineRows own = form.isExplicit() ? AffineRows.identity(form) : AffineRows.shared(form);
    double[] scales = own == null ? null : own.scales();
    if (own != null
        && scales != null
        && (own.hasSigns() || (reduction.additive() && degree(loss) > 0))) {
      ModelRows losses = withoutScales(loss, form, own, scales, model);
      if (losses != null) {
        // ℓ(s·a + c) = |s|^p·ℓ(sign(s)·a + c/|s|) for a loss of degree p.
        double[] weights =
            own.hasSigns()
                ? rowWeights
                : IntStream.range(0, scales.length)
                    .mapToDouble(i -> rowWeights[i] * Math.pow(Math.abs(scales[i]), degree(loss)))
                    .toArray();
        return reduced(losses, reduction, weights, weight, own.variables());
      }
    }
    AffineRows rows = own == null || scales != null ? form.copied() : own;
    ModelRows losses = residuals(loss, rows, offsets(form, null), model);
    return reduced(losses, reduction, rowWeights, weight, rows.variables());
  }

  /**
   * The losses of the rows, each divided by the size of its scale; null if no term has the signs.
   */
  private static @Nullable ModelRows withoutScales(
      ConicLoss loss, LinearForm form, AffineRows rows, double[] scales, Reformulation model) {
    Sign sign = Sign.of(scales);
    ConicLoss mirror = mirror(loss);
    if (sign.nonNegative() || loss.equals(mirror)) {
      return residuals(loss, rows, offsets(form, scales), model);
    } else if (sign.nonPositive() && mirror != null) {
      return residuals(mirror, rows, offsets(form, scales), model);
    } else if (form.isExplicit() || loss instanceof NegativeLogLoss) {
      // Engines take an identity matrix to mean the variables themselves, without signs.
      return null;
    }
    double[] signs = new double[scales.length];
    double[] offsets = offsets(form, scales);
    for (int i = 0; i < signs.length; i++) {
      signs[i] = Math.signum(scales[i]);
      offsets[i] *= signs[i];
    }
    return new ModelRows.Signed(
        rows.source(), VectorSource.of(signs), VectorSource.of(offsets), loss);
  }

  private static ModelRows residuals(
      ConicLoss loss, AffineRows rows, double[] offsets, Reformulation model) {
    // The paper's methods need a bound on the logarithm's derivative, which the domain must give.
    return loss instanceof NegativeLogLoss && model.forMirrorDescent()
        ? new NegativeLogRows(rows.source(), VectorSource.of(offsets), model.origin())
        : new ModelRows.Residual(rows.source(), VectorSource.of(offsets), loss);
  }

  /** Equal row weights move into the term's weight. */
  static PendingTerm reduced(
      ModelRows rows, Reduction reduction, double[] rowWeights, double weight, int[] variables) {
    double first = rowWeights[0];
    int equal = 1;
    while (equal < rowWeights.length && rowWeights[equal] == first) {
      equal++;
    }
    if (!Vectors.isFinite(rowWeights)) {
      throw Reformulation.overflow();
    } else if (equal < rowWeights.length || (first != 1 && !reduction.additive())) {
      ModelTerm term = new ModelTerm.Reduced(rows, reduction, VectorSource.of(rowWeights));
      return PendingTerm.of(term, weight, variables);
    }
    boolean mean = reduction.additive() && first != 1 && first == 1.0 / rowWeights.length;
    ModelTerm term = new ModelTerm.Reduced(rows, mean ? Reduction.MEAN : reduction, null);
    return PendingTerm.of(term, mean ? weight : weight * first, variables);
  }

  /** The b with form = diag(scales)·(Ax − b). */
  static double[] offsets(LinearForm form, double @Nullable [] scales) {
    double[] constant = form.constant();
    double[] offsets = form.workspace().doubles(constant.length);
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = 0 - constant[i] / (scales == null ? 1 : scales[i]);
    }
    if (!Vectors.isFinite(offsets)) {
      throw Reformulation.overflow();
    }
    return offsets;
  }

  /** Where a loss that needs r ≥ 0 acts on variables themselves, that becomes their bound. */
  static void restrict(ConicLoss loss, LinearForm form, Reformulation model) {
    if (loss.nonNegativeDomain() && form.isExplicit() && form.coefficients().isMonomial()) {
      model.restrictToNonNegative(form);
    } else if (loss.nonNegativeDomain()) {
      model.bounds().keepNonNegative(form);
    }
  }

  /** The p with ℓ(s·r) = s^p·ℓ(r) for all s &gt; 0, or 0 if there is none. */
  private static double degree(ConicLoss loss) {
    if (loss instanceof SquaredLoss || loss instanceof AsymmetricSquaredLoss) {
      return 2;
    }
    return loss instanceof KinkedLoss ? 1 : 0;
  }

  /** The loss r ↦ ℓ(−r), if the model has it. */
  private static @Nullable ConicLoss mirror(ConicLoss loss) {
    if (loss instanceof KinkedLoss kinked) {
      return kinked.left() < kinked.right()
          ? new KinkedLoss(0 - kinked.right(), 0 - kinked.left())
          : null;
    } else if (loss instanceof AsymmetricSquaredLoss squared) {
      return new AsymmetricSquaredLoss(/* left= */ squared.right(), /* right= */ squared.left());
    }
    boolean even =
        loss instanceof SquaredLoss
            || loss instanceof HuberLoss
            || (loss instanceof PowerLoss && !loss.nonNegativeDomain());
    return even ? loss : null;
  }
}
