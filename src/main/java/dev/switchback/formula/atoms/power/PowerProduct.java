package dev.switchback.formula.atoms.power;

import dev.switchback.formula.array.Sign;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Operand;
import dev.switchback.formula.expression.Atom;
import dev.switchback.formula.expression.Call;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Convexity;
import dev.switchback.formula.expression.ElementwiseAtom;
import dev.switchback.formula.expression.Expression;
import dev.switchback.formula.expression.Monotonicity;
import dev.switchback.function.structure.Cone;
import dev.switchback.linalg.Vectors;
import dev.switchback.problem.fault.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Π x_k^p_k by element, for x_k ≥ 0 and exponents above 0. It is concave if they sum to at most 1.
 */
public final class PowerProduct extends ElementwiseAtom {
  /** Exponents such as 1/3 or 0.1 miss a sum of 1 by their rounding. */
  private static final double ROUNDING = 1e-12;

  private final double[] exponents;

  private PowerProduct(Call call, List<Operand> bases, double[] exponents) {
    super(call, bases.toArray(Operand[]::new));
    this.exponents = exponents;
  }

  /** The product of the two, if each is a root or a product of roots. */
  public static Optional<Operand> of(Call call, Expression left, Expression right) {
    double[] first = exponents(left.atom());
    double[] second = exponents(right.atom());
    if (first.length == 0 || second.length == 0) {
      return Optional.empty();
    }
    List<Operand> bases =
        Stream.concat(left.atom().arguments().stream(), right.atom().arguments().stream()).toList();
    double[] all = DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
    return Optional.of(call.apply(new PowerProduct(call, bases, all)));
  }

  private static double[] exponents(Atom atom) {
    if (atom instanceof Power power && power.exponent() > 0 && power.exponent() < 1) {
      return new double[] {power.exponent()};
    }
    return atom instanceof PowerProduct product ? product.exponents : new double[0];
  }

  @Override
  public Sign sign() {
    return Sign.NON_NEGATIVE;
  }

  @Override
  protected boolean hasDomain() {
    return true;
  }

  @Override
  public Convexity convexity() {
    return Vectors.sum(exponents) <= 1 + ROUNDING ? Convexity.CONCAVE : Convexity.UNKNOWN;
  }

  @Override
  public Monotonicity monotonicity(int argument) {
    return Monotonicity.INCREASING;
  }

  @Override
  protected String rule() {
    return "has exponents that sum to %s, and a product of powers is concave only up to a sum of 1. If it is the whole objective, divide each exponent by their sum: the best point is the same."
        .formatted(Words.rounded(Vectors.sum(exponents)));
  }

  @Override
  protected double at(double[] entries) {
    double product = 1;
    for (int k = 0; k < entries.length; k++) {
      product *= Math.pow(ontoDomain(entries[k]), exponents[k]);
    }
    return product;
  }

  /**
   * The weighted mean of the first k + 1 is that of the first k and the next. A 1 takes the rest.
   */
  @Override
  public LinearForm canonical(Canonicalizer model) {
    LinearForm mean = form(model, 0);
    double weight = exponents[0];
    for (int k = 1; k < exponents.length; k++) {
      mean = mean(mean, form(model, k), weight / (weight + exponents[k]), model);
      weight += exponents[k];
    }
    return weight < 1 - ROUNDING ? mean(mean, model.filled(mean.size(), 1), weight, model) : mean;
  }

  /** t ≤ a^share·b^(1 − share). */
  private static LinearForm mean(LinearForm a, LinearForm b, double share, Canonicalizer model) {
    LinearForm mean = model.nonNegativeVariables(a.size());
    model.requireIn(Cone.power(share), a, b, mean);
    return mean;
  }
}
