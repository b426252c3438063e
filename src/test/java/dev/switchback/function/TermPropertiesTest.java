package dev.switchback.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class TermPropertiesTest {
  private interface Check {
    void on(Specimen specimen, int n, Draw draw);
  }

  private static void forEveryKind(long seed, Check check) {
    try (Draw draw = new Draw(seed)) {
      for (Specimen.Kind kind : Specimen.Kind.values()) {
        int n = draw.random.nextInt(1, 8);
        check.on(Specimen.of(kind, n, draw), n, draw);
      }
    }
  }

  /** A point in range, with some entries on the kinks at zero. */
  private static double[] point(int n, Draw draw) {
    return Arrays.stream(draw.normal(n, draw.decades(1)))
        .map(v -> draw.random.nextInt(5) == 0 ? 0 : v)
        .map(v -> Math.max(-Specimen.RANGE, Math.min(Specimen.RANGE, v)))
        .toArray();
  }

  private static double[] slope(Term term, double[] x) {
    double[] slope = new double[x.length];
    term.evaluate(x, 1, slope);
    return slope;
  }

  private static List<Norm> norms(int n, Draw draw) {
    return List.of(Norm.EUCLIDEAN, Norm.ONE_INFINITY, Norm.scaled(draw.positive(n, 2, 0)));
  }

  private static double rounding(double value) {
    return 1e-10 * (1 + Math.abs(value));
  }

  @Property(tries = 100, seed = "1")
  void valuesAgreeWithTheDefinitions(@ForAll long seed) {
    forEveryKind(
        seed,
        (specimen, n, draw) -> {
          double[] x = point(n, draw);
          double expected = specimen.at(x);
          double[] slope = Vectors.filled(n, 7);
          assertThat(specimen.term().value(x)).isCloseTo(expected, within(rounding(expected)));
          assertThat(specimen.term().evaluate(x, -2, slope))
              .isCloseTo(expected, within(rounding(expected)));
          double[] added = Arrays.stream(slope(specimen.term(), x)).map(g -> 7 - 2 * g).toArray();
          assertThat(slope).containsExactly(added, within(rounding(Vectors.maxAbs(added))));
        });
  }

  @Property(tries = 100, seed = "2")
  void slopesAreSubgradients(@ForAll long seed) {
    forEveryKind(
        seed,
        (specimen, n, draw) -> {
          double[] x = point(n, draw);
          double[] slope = slope(specimen.term(), x);
          for (double share : new double[] {1, 1e-2, 1e-5}) {
            double[] move = point(n, draw);
            Vectors.subtract(move, x, move);
            double[] y = x.clone();
            Vectors.addScaled(share, move, y);
            double cut = specimen.at(x) + share * Vectors.dot(slope, move);
            assertThat(specimen.at(y)).isGreaterThanOrEqualTo(cut - rounding(cut));
          }
        });
  }

  @Property(tries = 100, seed = "3")
  void slopesAndSamplesKeepToTheirGrowthBoundsInEveryNorm(@ForAll long seed) {
    forEveryKind(
        seed,
        (specimen, n, draw) -> {
          Term term = specimen.term();
          for (Norm norm : norms(n, draw)) {
            Growth exact = term.growth(norm);
            Growth sampled = term.sampleGrowth(norm);
            if (!Double.isFinite(exact.within(1) + sampled.within(1))) {
              assertThat(specimen.steep()).isTrue();
              continue;
            }
            for (int k = 0; k < 8; k++) {
              double[] x = point(n, draw);
              double[] sample = new double[n];
              term.sample(x, 1 + k % 2, draw.random, 1, sample);
              assertThat(norm.dual(slope(term, x)))
                  .isLessThanOrEqualTo(exact.within(norm.primal(x)) * (1 + 1e-12));
              assertThat(norm.dual(sample))
                  .isLessThanOrEqualTo(sampled.within(norm.primal(x)) * (1 + 1e-12));
            }
          }
        });
  }

  @Property(tries = 100, seed = "4")
  void floorsAndReachesHold(@ForAll long seed) {
    forEveryKind(
        seed,
        (specimen, n, draw) -> {
          double[] x = point(n, draw);
          double value = specimen.at(x);
          assertThat(specimen.term().floor()).isLessThanOrEqualTo(value + rounding(value));
          assertThat(specimen.term().reach(value + rounding(value)))
              .isGreaterThanOrEqualTo(Vectors.norm(x));
        });
  }

  @Property(tries = 12, seed = "5")
  void samplesAreUnbiased(@ForAll long seed) {
    int count = 5000;
    forEveryKind(
        seed,
        (specimen, n, draw) -> {
          double[] x = point(n, draw);
          double[] exact = slope(specimen.term(), x);
          double[] errors = new double[n];
          double squares = 0;
          for (int k = 0; k < count; k++) {
            double[] error = Arrays.stream(exact).map(g -> -g).toArray();
            specimen.term().sample(x, 3, draw.random, 1, error);
            Vectors.addScaled(1, error, errors);
            squares += Vectors.dot(error, error);
          }
          // Unbiased errors add up to about √squares, and a bias to √count times that.
          assertThat(Vectors.norm(errors))
              .isLessThanOrEqualTo(
                  4.5 * Math.sqrt(squares) + rounding(Vectors.norm(exact)) * count);
        });
  }

  @Property(tries = 60, seed = "6")
  void theCompositeSplitKeepsTheValue(@ForAll long seed) {
    forEveryKind(
        seed,
        (specimen, n, draw) -> {
          double[] x = point(n, draw);
          Composite split = Composite.split(specimen.term(), n);
          assertThat(split.rest().value(x) + split.simple().value(x))
              .isCloseTo(specimen.at(x), within(rounding(specimen.at(x))));
        });
  }
}
