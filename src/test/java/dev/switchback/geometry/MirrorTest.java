package dev.switchback.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.function.Draw;
import dev.switchback.function.Growth;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MirrorTest {
  private interface Check {
    void on(Pairing pairing, double[] x, double[] slope, Draw draw);
  }

  private static void forEveryPairing(long seed, Check check) {
    try (Draw draw = new Draw(seed)) {
      int n = draw.random.nextInt(1, 7);
      for (Pairing pairing : Pairing.all(n, draw)) {
        Reference reference = pairing.reference();
        double[] x =
            draw.random.nextInt(5) == 0
                ? reference.minimiser()
                : reference.admit(draw.point(reference.domain()));
        check.on(pairing, x, draw.normal(n, draw.decades(1)), draw);
      }
    }
  }

  /** ψ(y,x). */
  private static double model(Pairing pairing, double[] slope, double[] y, double[] x) {
    return Vectors.dot(slope, y)
        - Vectors.dot(slope, x)
        + pairing.simpleAt(y)
        - pairing.simpleAt(x);
  }

  /** A point of the domain, far from the given one or very near it. */
  private static double[] rival(Pairing pairing, double[] near, Draw draw) {
    double[] y = draw.point(pairing.reference().domain());
    double share = Math.pow(10, -draw.random.nextInt(5));
    Arrays.setAll(y, j -> near[j] + share * (y[j] - near[j]));
    return y;
  }

  @Property(tries = 60, seed = "1")
  void theStepIsOptimalAndMeetsTheOneStepInequality(@ForAll long seed) {
    forEveryPairing(
        seed,
        (pairing, x, slope, draw) -> {
          double h = draw.decades(1.5) / 10;
          Mirror mirror = pairing.reference().mirror(x);
          double cost = mirror.propose(h, slope, pairing.simple());
          double[] next = mirror.proposal();
          double least = h * model(pairing, slope, next, x) + pairing.divergence(next, x);
          double unit = 1 + pairing.divergence(new double[x.length], x) + Math.abs(least);
          assertThat(pairing.contains(next)).as("%s", pairing).isTrue();
          assertThat(cost).as("%s", pairing).isCloseTo(-least, within(1e-11 * unit));
          for (int k = 0; k < 10; k++) {
            double[] y = rival(pairing, next, draw);
            double there = h * model(pairing, slope, y, x) + pairing.divergence(y, x);
            double rounding = 1e-11 * (unit + Math.abs(there));
            assertThat(there).as("%s", pairing).isGreaterThanOrEqualTo(least - rounding);
            // −h·ψ(y) ≤ c + V(y,x) − V(y,x⁺). An entry that underflowed makes the last infinite.
            double last = pairing.divergence(y, next);
            if (Double.isFinite(last)) {
              assertThat(there + cost).as("%s", pairing).isGreaterThanOrEqualTo(last - rounding);
            }
          }
        });
  }

  @Property(tries = 60, seed = "2")
  void theCostKeepsWithinTheDerivedConstantAtEveryStepSize(@ForAll long seed) {
    forEveryPairing(
        seed,
        (pairing, x, slope, draw) -> {
          Reference reference = pairing.reference();
          Growth growth = new Growth(reference.norm().dual(slope), 0);
          if (pairing.simple() != null) {
            growth = growth.plus(pairing.simple().growth(reference.norm()));
          }
          Mirror mirror = reference.mirror(x);
          // Above p = 2, M shrinks with the diameter, and a simplex in one variable has none.
          for (double p : x.length == 1 ? new double[] {2} : new double[] {2, 3, 4}) {
            double h = Math.pow(10, draw.random.nextDouble(-15, 6));
            double q = p / (p - 1);
            double allowed = Math.pow(h * reference.lipschitz(growth, p), q) / q;
            double cost = mirror.propose(h, slope, pairing.simple());
            double rounding = 1e-12 * mirror.costMagnitude(h, slope, pairing.simple());
            assertThat(cost).as("%s, h = %s", pairing, h).isLessThanOrEqualTo(allowed + rounding);
            assertThat(pairing.contains(mirror.proposal())).as("%s, h = %s", pairing, h).isTrue();
          }
        });
  }

  @Property(tries = 40, seed = "3")
  void theBoundsOnTheDivergenceHold(@ForAll long seed) {
    forEveryPairing(
        seed,
        (pairing, x, slope, draw) -> {
          Reference reference = pairing.reference();
          double[] y = draw.point(reference.domain());
          double divergence = pairing.divergence(y, x);
          assertThat(reference.largestDivergence(reference.domain(), x))
              .isGreaterThanOrEqualTo(divergence * (1 - 1e-9) - 1e-9);
          if (divergence > 1e-6) {
            assertThat(reference.radius(divergence, x))
                .isPositive()
                .isLessThanOrEqualTo(Vectors.distance(x, y) * (1 + 1e-5));
          }
        });
  }

  @Property(tries = 40, seed = "4")
  void theModelsMinimumIsBelowEveryPointAndIsReached(@ForAll long seed) {
    forEveryPairing(
        seed,
        (pairing, x, slope, draw) -> {
          Domain domain = pairing.reference().domain();
          double least = new ModelMinimum(domain, x).of(slope, pairing.simple());
          // Proximal steps of a moderate size close in on the minimum.
          Mirror mirror = new Euclidean(domain, null).mirror(x);
          for (int k = 0; k < 20; k++) {
            mirror.propose(1e3 / Vectors.norm(slope), slope, pairing.simple());
            mirror.accept();
          }
          double reached = model(pairing, slope, mirror.point(), x) + pairing.simpleAt(x);
          double unit = 1 + Math.abs(reached) + Vectors.norm(slope);
          assertThat(least).as("%s", pairing).isLessThanOrEqualTo(reached + 1e-13 * unit);
          if (domain.bounded()) {
            assertThat(least).as("%s", pairing).isGreaterThan(reached - 1e-4 * unit);
          }
        });
  }

  @Test
  void anEntryThatUnderflowsReturns() {
    Mirror mirror = new Entropy(new Simplex(2, 1)).mirror(new double[] {0.5, 0.5});
    mirror.propose(1, new double[] {5000, 0}, null);
    mirror.accept();
    assertThat(mirror.point()).containsExactly(0, 1);
    mirror.propose(1, new double[] {-5000, 0}, null);
    assertThat(mirror.proposal()).containsExactly(new double[] {0.5, 0.5}, within(1e-12));
  }

  @Test
  void farPointsAreProjectedWithoutLosingDigits() {
    double[] x = {1e18, 1e18, -3};
    new Simplex(3, 1).project(x);
    assertThat(x).containsExactly(0.5, 0.5, 0);
    double[] y = {3e200, -4e200};
    new Ball(new double[2], 10).project(y);
    assertThat(y).containsExactly(new double[] {6, -8}, within(1e-14));
  }
}
