package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertAll;

import dev.switchback.formula.RandomFormula.Drawn;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemException;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What the compiler accepts is convex, and what it compiles is what was written. */
class RandomFormulaTest {
  private static final int TRIALS = Integer.getInteger("formulas", 60);

  /** Larger values come from towers of exponentials, where rounding hides what is tested. */
  private static final double LARGEST = 1e3;

  /** The function that is minimised, over a box. */
  private record Case(Drawn formula, boolean maximize, double lower, double upper) {
    static Case draw(Random random) {
      double[] box = new double[][] {{-1, 1}, {0, 1}, {-1, 0}}[random.nextInt(3)];
      return new Case(
          new RandomFormula(random).scalar(random.nextInt(4)),
          random.nextInt(3) == 0,
          box[0],
          box[1]);
    }

    String variable() {
      return "variable x[4] >= %s, <= %s\n".formatted(lower, upper);
    }

    String model() {
      return variable() + (maximize ? "maximize " : "minimize ") + formula.text();
    }

    double value(double[] x) {
      return (maximize ? -1 : 1) * formula.at(x)[0];
    }

    double[] point(Random random) {
      return random.doubles(RandomFormula.SIZE, lower, upper).toArray();
    }

    boolean isAccepted() {
      try (OpenProblem opened = FormulaRequests.open(FormulaRequests.request(model(), "{}"))) {
        // A ratio is accepted without being convex.
        return !opened.isStaged();
      } catch (ProblemException refusal) {
        assertThat(refusal.faults().get(0).detail())
            .as(model())
            .containsPattern("convex|concave|denominator");
        return false;
      }
    }
  }

  /** Draws from the seed until the rules accept a function that is finite at some point. */
  private static Case accepted(Random random) {
    while (true) {
      Case drawn = Case.draw(random);
      if (drawn.isAccepted() && Math.abs(drawn.value(drawn.point(random))) < LARGEST) {
        return drawn;
      }
    }
  }

  /** Many of these optima are 0, where a relative gap means nothing. */
  private static JsonNode optimum(String model) {
    ObjectNode request =
        FormulaRequests.request(model, "{}").put("epsilon", 1e-7).put("relativeGap", 1e-6);
    JsonNode result = FormulaRequests.optimum(request.put("feasibilityTolerance", 1e-6));
    assertThat(result.get("maxViolation").doubleValue()).as(model).isLessThan(1.001e-6);
    return result;
  }

  private static void forSeeds(int count, Consumer<Random> property) {
    assertAll(
        IntStream.range(0, count)
            .mapToObj(
                seed -> () -> property.accept(new Random(new SplittableRandom(seed).nextLong()))));
  }

  @Test
  void whatIsAcceptedSatisfiesJensensInequality() {
    forSeeds(
        5 * TRIALS,
        random -> {
          Case drawn = accepted(random);
          for (int k = 0; k < 20; k++) {
            double[] a = drawn.point(random);
            double[] b = drawn.point(random);
            double t = random.nextDouble();
            double chord = t * drawn.value(a) + (1 - t) * drawn.value(b);
            double[] between =
                IntStream.range(0, a.length).mapToDouble(j -> t * a[j] + (1 - t) * b[j]).toArray();
            if (Math.abs(chord) < LARGEST) {
              assertThat(drawn.value(between)).as(drawn.model()).isLessThanOrEqualTo(chord + 1e-9);
            }
          }
        });
  }

  @Test
  void theCompiledOptimumIsTheFormulaAtTheAnswerAndNoPointIsBetter() {
    forSeeds(
        TRIALS,
        random -> {
          Case drawn = accepted(random);
          JsonNode result = optimum(drawn.model());
          double sign = drawn.maximize ? -1 : 1;
          double bound =
              sign * result.get(drawn.maximize ? "upperBound" : "lowerBound").doubleValue();
          double tolerance = 1e-5 * Math.max(1, Math.abs(bound));
          assertThat(sign * result.get("objective").doubleValue())
              .as(drawn.model())
              .isCloseTo(bound, within(tolerance));
          // An answer on the edge of a function's domain may lie just outside it.
          double[] x = FormulaRequests.numbers(result.get("x"));
          if (!Double.isNaN(drawn.value(x))) {
            assertThat(drawn.value(x)).as(drawn.model()).isCloseTo(bound, within(tolerance));
          }
          for (int k = 0; k < 50; k++) {
            assertThat(drawn.value(drawn.point(random)) < bound - tolerance)
                .as(drawn.model())
                .isFalse();
          }
        });
  }

  /** This tries the canonical form away from its optimum, and as a constraint. */
  @Test
  void atAFixedPointTheCompiledConstraintIsTheFormula() {
    forSeeds(
        TRIALS,
        random -> {
          Case drawn = accepted(random);
          double[] x =
              Stream.generate(() -> drawn.point(random))
                  .filter(point -> Math.abs(drawn.value(point)) < LARGEST)
                  .findFirst()
                  .orElseThrow();
          String model =
              drawn.variable()
                  + "variable t\nminimize t\nfixed: x == %s\n%s %s"
                      .formatted(
                          Arrays.toString(x),
                          drawn.formula.text(),
                          drawn.maximize ? ">= -t" : "<= t");
          double value = drawn.value(x);
          assertThat(optimum(model).get("lowerBound").doubleValue())
              .as(model)
              .isCloseTo(value, within(1e-4 * Math.max(1, Math.abs(value))));
        });
  }
}
