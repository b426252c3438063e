package dev.switchback.linalg.dense;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ElementwiseTest {
  private static double[] arguments() {
    DoubleStream edges =
        DoubleStream.of(
            0,
            -0.0,
            1e-310,
            709.78,
            709.79,
            -708.4,
            -745.1,
            -745.2,
            1e308,
            -1e308,
            Double.POSITIVE_INFINITY,
            Double.NEGATIVE_INFINITY,
            Double.NaN);
    SplittableRandom random = new SplittableRandom(1);
    return DoubleStream.concat(
            edges,
            DoubleStream.generate(() -> random.nextGaussian() * Math.exp(random.nextDouble(-5, 6)))
                .limit(20_000))
        .toArray();
  }

  private static double largestUlps(double[] x, double[] found, DoubleUnaryOperator exact) {
    double largest = 0;
    for (int i = 0; i < x.length; i++) {
      double expected = exact.applyAsDouble(x[i]);
      if (Double.compare(expected, found[i]) != 0) {
        largest = Math.max(largest, Math.abs(found[i] - expected) / Math.ulp(expected));
      }
    }
    return largest;
  }

  @Test
  void expIsWithinTwoUlpsAndKeepsToItsRange() {
    double[] x = arguments();
    double[] v = x.clone();
    Elementwise.exp(v, 1, v.length);
    assertThat(v[0]).isZero();
    Elementwise.exp(v, 0, 1);
    assertThat(largestUlps(x, v, StrictMath::exp)).isLessThanOrEqualTo(2);
  }

  @Test
  void softplusAndItsDerivativeAreWithinFourUlps() {
    double[] x = arguments();
    double[] v = x.clone();
    double[] derivatives = new double[x.length];
    Elementwise.softplus(v, derivatives, 0, v.length);
    assertThat(
            largestUlps(x, v, r -> Math.max(r, 0) + StrictMath.log1p(StrictMath.exp(-Math.abs(r)))))
        .isLessThanOrEqualTo(4);
    assertThat(
            largestUlps(
                x,
                derivatives,
                r -> StrictMath.exp(Math.min(r, 0)) / (1 + StrictMath.exp(-Math.abs(r)))))
        .isLessThanOrEqualTo(4);
  }
}
