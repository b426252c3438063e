package dev.switchback.method.integer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Solves;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Status;
import dev.switchback.solve.Result;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Random convex models on three integers and one real number, against enumeration with a ternary
 * search for the real one. The property {@code models} draws more.
 */
class EnumerationTest {
  /** A convex function of the residuals, written R, as a formula and in plain Java. */
  private record Atom(String formula, ToDoubleFunction<DoubleStream> value) {}

  private static final List<Atom> ATOMS =
      List.of(
          new Atom("sum(abs(R))", r -> r.map(Math::abs).sum()),
          new Atom("max(R)", r -> r.max().orElseThrow()),
          new Atom("sum_squares(R)", r -> r.map(v -> v * v).sum()),
          new Atom("norm2(R)", r -> Math.sqrt(r.map(v -> v * v).sum())),
          new Atom("sum(exp(R / 3))", r -> r.map(v -> Math.exp(v / 3)).sum()),
          new Atom("log_sum_exp(R)", r -> Math.log(r.map(Math::exp).sum())),
          new Atom("sum(logistic(R))", r -> r.map(v -> Math.log1p(Math.exp(v))).sum()),
          new Atom("sum(abs(R) ^ 1.5)", r -> r.map(v -> Math.pow(Math.abs(v), 1.5)).sum()),
          new Atom("-sum(log(R + 40))", r -> -r.map(v -> Math.log(v + 40)).sum()));

  private record Term(Atom atom, double[][] a, double[] b) {
    static Term draw(Random random, int rows) {
      return new Term(
          ATOMS.get(random.nextInt(ATOMS.size())),
          Stream.generate(() -> random.doubles(4, -1, 1).toArray())
              .limit(rows)
              .toArray(double[][]::new),
          random.doubles(rows, -2, 2).toArray());
    }

    String formula(String name) {
      return atom.formula.replace("R", "(A%s @ hstack(n, x) - b%s)".formatted(name, name));
    }

    double at(double[] x) {
      return atom.value.applyAsDouble(
          IntStream.range(0, b.length)
              .mapToDouble(
                  i -> a[i][0] * x[0] + a[i][1] * x[1] + a[i][2] * x[2] + a[i][3] * x[3] - b[i]));
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("models", 16));
  }

  /** The constraint reads only the integers, so enumeration knows exactly what is feasible. */
  @ParameterizedTest
  @MethodSource("seeds")
  void agreesWithEnumeration(int seed) {
    Random random = new Random(new Random(seed).nextLong());
    Term objective = Term.draw(random, seed % 8 == 7 ? 200 : 2 + random.nextInt(4));
    Term limited = Term.draw(random, seed % 8 == 3 ? 200 : 2 + random.nextInt(4));
    Stream.of(limited.a).forEach(row -> row[3] = 0);
    double[] costs = random.doubles(3, -1, 1).toArray();
    double level = limited.at(random.doubles(4, -1.5, 1.5).toArray()) - 0.3 * random.nextDouble();
    double scale = Math.pow(10, 4 * random.nextInt(-1, 2));

    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < 125; k++) {
      double[] x = {k % 5 - 2, k / 5 % 5 - 2, k / 25 - 2, 0};
      if (limited.at(x) <= level) {
        double linear = costs[0] * x[0] + costs[1] * x[1] + costs[2] * x[2];
        least = Math.min(least, scale * (linear + leastAlongLast(objective, x)));
      }
    }

    String model =
        "variable n[3] integer >= -2, <= 2; variable x >= -3, <= 3; minimize scale * (c @ n + %s); subject to %s <= level";
    Result result =
        Solves.solve(
            Map.of(
                "model", model.formatted(objective.formula("f"), limited.formula("g")),
                "data",
                    Map.of(
                        "Af",
                        objective.a,
                        "bf",
                        objective.b,
                        "Ag",
                        limited.a,
                        "bg",
                        limited.b,
                        "c",
                        costs,
                        "level",
                        level,
                        "scale",
                        scale)));
    String about = objective.atom.formula + " with " + limited.atom.formula + result.warnings();
    assertThat(result.status())
        .as(about)
        .isEqualTo(Double.isFinite(least) ? Status.OPTIMAL : Status.INFEASIBLE);
    if (Double.isFinite(least)) {
      assertThat(result.objective()).as(about).isCloseTo(least, within(1e-4 * Math.abs(least)));
      assertThat(result.lowerBound()).as(about).isLessThanOrEqualTo(least + 1e-6 * Math.abs(least));
    }
  }

  /**
   * The integers have no bounds, and lie far from 0. Each unit from the planted ones costs more.
   */
  @ParameterizedTest
  @ValueSource(strings = {"sum_squares(R)", "norm2(R)", "sum(logistic(R) + logistic(-R))"})
  void freeIntegersAreFound(String loss) {
    Random random = new Random(1);
    double[] planted = {310, -4200, 57};
    double[][] a =
        Stream.generate(() -> random.doubles(3, -9, 9).toArray())
            .limit(12)
            .toArray(double[][]::new);
    double[] b =
        Stream.of(a)
            .mapToDouble(row -> Vectors.dot(row, planted) + random.nextDouble(-0.5, 0.5))
            .toArray();
    Result result =
        Solves.solve(
            Map.of(
                "model",
                "variable n[3] integer; minimize " + loss.replace("R", "(A @ n - b)"),
                "data",
                Map.of("A", a, "b", b)));
    assertThat(result.status()).as("%s", result.warnings()).isEqualTo(Status.OPTIMAL);
    assertThat(result.x()).containsExactly(planted);
  }

  private static double leastAlongLast(Term term, double[] x) {
    double low = -3;
    double high = 3;
    for (int step = 0; step < 55; step++) {
      double third = (high - low) / 3;
      x[3] = low + third;
      double left = term.at(x);
      x[3] = high - third;
      if (left < term.at(x)) {
        high -= third;
      } else {
        low += third;
      }
    }
    return term.at(x);
  }
}
