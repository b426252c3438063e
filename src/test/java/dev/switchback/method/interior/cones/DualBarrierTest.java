package dev.switchback.method.interior.cones;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The barriers' derivatives, against differences of their formulas. */
class DualBarrierTest {
  private static final double STEP = 1e-5;

  @Test
  void exponential() {
    check(
        new ExponentialBarrier(),
        z ->
            -Math.log(z[1] - z[2] + z[2] * Math.log(-z[2] / z[0]))
                - Math.log(z[0])
                - Math.log(-z[2]));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.15, 0.5, 0.8})
  void power(double alpha) {
    check(
        new PowerBarrier(alpha),
        z -> {
          double mean = Math.pow(z[0] / alpha, alpha) * Math.pow(z[1] / (1 - alpha), 1 - alpha);
          return -Math.log(mean * mean - z[2] * z[2])
              - (1 - alpha) * Math.log(z[0])
              - alpha * Math.log(z[1]);
        });
  }

  private static void check(DualBarrier barrier, ToDoubleFunction<double[]> formula) {
    Random random = new Random(3);
    for (int draw = 0; draw < 100; draw++) {
      double[] z =
          Arrays.stream(barrier.centre())
              .map(entry -> entry + 0.6 * (random.nextDouble() - 0.5))
              .toArray();
      double[] u = random.doubles(3, -1, 1).toArray();
      double[] v = random.doubles(3, -1, 1).toArray();
      assertThat(barrier.moveTo(z, 0)).isTrue();
      double[] shadow = shadow(barrier, z);
      double[] curved = curved(barrier, z, u);
      double[] third = new double[3];
      double[] solved = new double[3];
      double[] conjugate = new double[3];
      barrier.third(u, v, third);
      barrier.solve(curved, solved);
      barrier.conjugatePoint(shadow, conjugate);

      assertThat(solved).containsExactly(u, within(1e-9));
      assertThat(conjugate).containsExactly(z, within(1e-6));
      assertThat(derivative(at -> new double[] {-formula.applyAsDouble(at)}, z, u)[0])
          .isCloseTo(Vectors.dot(shadow, u), within(1e-6));
      Vectors.scale(-1, curved);
      assertThat(derivative(at -> shadow(barrier, at), z, u)).containsExactly(curved, within(1e-5));
      assertThat(derivative(at -> curved(barrier, at, u), z, v))
          .containsExactly(third, within(1e-4));
    }
  }

  private static double[] shadow(DualBarrier barrier, double[] z) {
    barrier.moveTo(z, 0);
    return IntStream.range(0, 3).mapToDouble(barrier::shadow).toArray();
  }

  private static double[] curved(DualBarrier barrier, double[] z, double[] u) {
    barrier.moveTo(z, 0);
    return IntStream.range(0, 3)
        .mapToDouble(
            i -> IntStream.range(0, 3).mapToDouble(j -> barrier.hessian(i, j) * u[j]).sum())
        .toArray();
  }

  private static double[] derivative(
      UnaryOperator<double[]> function, double[] z, double[] direction) {
    double[] ahead = z.clone();
    double[] behind = z.clone();
    Vectors.addScaled(STEP, direction, ahead);
    Vectors.addScaled(-STEP, direction, behind);
    double[] change = function.apply(ahead);
    Vectors.addScaled(-1, function.apply(behind), change);
    Vectors.scale(0.5 / STEP, change);
    return change;
  }
}
