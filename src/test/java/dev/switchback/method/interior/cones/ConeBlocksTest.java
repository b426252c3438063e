package dev.switchback.method.interior.cones;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.function.structure.Cone;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.Segment;
import dev.switchback.method.level.Data;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each cone's scaling and step length, against the cone's definition. */
class ConeBlocksTest {
  private static final int DRAWS = 200;

  static List<Cone> cones() {
    return List.of(
        Cone.secondOrder(2),
        Cone.secondOrder(4),
        Cone.secondOrder(30),
        Cone.rotated(3),
        Cone.rotated(25),
        Cone.EXPONENTIAL,
        Cone.power(0.2),
        Cone.power(0.5),
        Cone.power(0.9));
  }

  private static ConeBlock block(Cone cone) {
    return new ProductCone(List.of(new Segment(0, cone.size(), cone)), cone.size());
  }

  private static boolean inside(Cone cone, double[] s, double[] z) {
    double[] moved = z.clone();
    cone.moveIntoDual(moved, 0);
    return cone.violation(s, 0) < 0 && Arrays.equals(moved, z);
  }

  private static double[] along(double[] from, double length, double[] direction) {
    double[] to = from.clone();
    Vectors.addScaled(length, direction, to);
    return to;
  }

  /** A random point near the centre, kept once the definition finds it inside. */
  private static Pair interior(Cone cone, ConeBlock block, Data data) {
    int n = cone.size();
    Pair centre = new Pair(new double[n], new double[n]);
    block.centre(centre);
    while (true) {
      double[] s = along(centre.s(), 0.7 / Math.sqrt(n), data.normal(n));
      double[] z = along(centre.z(), 0.7 / Math.sqrt(n), data.normal(n));
      if (inside(cone, s, z)) {
        Vectors.scale(data.decades(3), s);
        Vectors.scale(data.decades(3), z);
        return new Pair(s, z);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("cones")
  void theScalingIsSymmetricAndPositiveAndTakesZToS(Cone cone) {
    try (Data data = new Data(cone.size())) {
      ConeBlock block = block(cone);
      for (int draw = 0; draw < DRAWS; draw++) {
        Pair point = interior(cone, block, data);
        assertThat(block.scale(point, Vectors.dot(point.s(), point.z()) / block.degree())).isTrue();
        double[] u = data.normal(cone.size());
        double[] v = data.normal(cone.size());
        double[] hu = times(block, u);
        double[] hv = times(block, v);

        assertThat(Vectors.distance(times(block, point.z()), point.s()))
            .isLessThan(1e-8 * Vectors.norm(point.s()));
        assertThat(Vectors.dot(u, hu)).isPositive();
        assertThat(Vectors.dot(v, hu))
            .isCloseTo(
                Vectors.dot(u, hv), within(1e-10 * (Vectors.dot(u, hu) + Vectors.dot(v, hv))));
      }
    }
  }

  private static double[] times(ConeBlock block, double[] vector) {
    double[] image = new double[vector.length];
    block.multiply(vector, image);
    return image;
  }

  @ParameterizedTest
  @MethodSource("cones")
  void aStepStaysInsideAndGoesMostOfTheWay(Cone cone) {
    try (Data data = new Data(cone.size() + 100)) {
      ConeBlock block = block(cone);
      for (int draw = 0; draw < DRAWS; draw++) {
        Pair point = interior(cone, block, data);
        block.scale(point, Vectors.dot(point.s(), point.z()) / block.degree());
        Pair step = new Pair(data.normal(cone.size()), data.normal(cone.size()));
        Vectors.scale(Vectors.maxAbs(point.s()), step.s());
        Vectors.scale(Vectors.maxAbs(point.z()), step.z());
        double length = block.stepLength(point, step, 1);
        double beyond = length * (block.symmetric() ? 1.001 : 2.5);

        assertThat(
                inside(
                    cone,
                    along(point.s(), 0.999 * length, step.s()),
                    along(point.z(), 0.999 * length, step.z())))
            .isTrue();
        assertThat(
                beyond > 1
                    || !inside(
                        cone,
                        along(point.s(), beyond, step.s()),
                        along(point.z(), beyond, step.z())))
            .as("draw %d, length %s", draw, length)
            .isTrue();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("cones")
  void theCentreNeedsNoCorrection(Cone cone) {
    int n = cone.size();
    ConeBlock block = block(cone);
    Pair centre = new Pair(new double[n], new double[n]);
    block.centre(centre);
    block.scale(centre, 1);
    double[] shift = Vectors.filled(n, 1);
    block.correct(centre, new Pair(new double[n], new double[n]), 1, shift);

    assertThat(Vectors.dot(centre.s(), centre.z())).isCloseTo(block.degree(), within(1e-7));
    assertThat(Vectors.maxAbs(shift)).isLessThan(1e-7);
  }
}
