package dev.switchback.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.switchback.Synthetic;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The cheap function lies below the term everywhere, and meets it at the anchor. */
class ScreenTest {
  private static final int ROWS = 7000;
  private static final int COLUMNS = 8;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
  void itsCutsLieBelowTheTerm(int seed) {
    Synthetic draw = new Synthetic(new Random(seed));
    double[] b = draw.normal(ROWS);
    double[] weights = draw.random().doubles(ROWS).map(w -> w < 0.1 ? 0 : w).toArray();
    Reduction[] reductions = {Reduction.SUM, Reduction.MEAN, Reduction.MAX, Reduction.cvar(0.9)};
    try (Matrix a = DenseMatrix.of(draw.normal(ROWS, COLUMNS))) {
      LossRows rows =
          switch (seed % 3) {
            case 0 -> new LossRows(a, b, KinkedLoss.quantile(0.8));
            case 1 -> new LossRows(a, b, KinkedLoss.AFFINE);
            default -> LossRows.hinge(a, Arrays.stream(b).map(Math::signum).toArray());
          };
      Selection over = Selection.of(COLUMNS + 1, 8, 0, 1, 2, 3, 5, 6, 7);
      PlacedTerm term = new PlacedTerm(new RowTerm(rows, reductions[seed % 4], weights), 3, over);
      assertThat(Screen.suits(term)).isTrue();
      int cheap = 0;
      try (Screen screen = new Screen(term)) {
        double[] anchor = draw.normal(COLUMNS + 1);
        for (int move = 0; move < 8; move++) {
          Vectors.addScaled(Math.pow(0.2, move), draw.normal(COLUMNS + 1), anchor);
          double exact = term.value(anchor);
          double rounding = 1e-11 * (1 + Math.abs(exact));
          screen.estimate(anchor, new double[anchor.length]);
          assertThat(screen.evaluate(anchor, new double[anchor.length]))
              .isCloseTo(exact, within(rounding));
          screen.moveAnchor();
          assertThat(screen.ready()).isTrue();
          assertThat(screen.estimate(anchor, new double[anchor.length]))
              .isCloseTo(exact, within(rounding));
          cheap += assertBelow(screen, term, anchor, draw, rounding);
          screen.evaluate(draw.normal(anchor.length), new double[anchor.length]);
          screen.widen();
          assertBelow(screen, term, anchor, draw, rounding);
        }
      }
      assertThat(cheap).isGreaterThan(20);
    }
  }

  /** Returns how many of the values came from the cheap function, and were called plausible. */
  private static int assertBelow(
      Screen screen, Term term, double[] anchor, Synthetic draw, double rounding) {
    boolean largest = ((RowTerm) ((PlacedTerm) term).term()).reduction().equals(Reduction.MAX);
    int plausible = 0;
    for (double distance = 10; distance > 1e-5; distance /= 2) {
      double[] x = anchor.clone();
      Vectors.addScaled(distance, draw.normal(x.length), x);
      double[] slope = new double[x.length];
      double value = screen.estimate(x, slope);
      assertThat(value).isLessThanOrEqualTo(term.value(x) + rounding);
      if (!screen.exact() && screen.plausible()) {
        // One row that is left out can spoil a maximum.
        assertThat(value).isCloseTo(term.value(x), withinPercentage(largest ? 20 : 1));
        plausible++;
      }
      double[] move = new double[x.length];
      Vectors.subtract(anchor, x, move);
      assertThat(value + Vectors.dot(slope, move))
          .isLessThanOrEqualTo(term.value(anchor) + rounding);
    }
    return plausible;
  }
}
