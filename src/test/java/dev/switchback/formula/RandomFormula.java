package dev.switchback.formula;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Draws expressions in a vector x of four entries, each with its text and a plain evaluation that
 * shares no code with the compiler. Outside a function's domain the value is NaN.
 */
final class RandomFormula {
  static final int SIZE = 4;

  private final Random random;

  /** An expression. A scalar is a vector of equal entries. */
  record Drawn(String text, UnaryOperator<double[]> value) {
    double[] at(double[] x) {
      return value.apply(x);
    }

    Drawn each(String pattern, DoubleUnaryOperator function) {
      return whole(pattern, v -> Arrays.stream(v).map(function).toArray());
    }

    Drawn whole(String pattern, UnaryOperator<double[]> function) {
      return new Drawn("(" + pattern.replace("$", text) + ")", x -> function.apply(at(x)));
    }

    Drawn reduced(String pattern, ToDoubleFunction<double[]> function) {
      return whole(pattern, v -> entries(i -> function.applyAsDouble(v)));
    }

    Drawn with(String pattern, Drawn other, DoubleBinaryOperator function) {
      return new Drawn(
          "(" + pattern.replace("$", text).replace("?", other.text) + ")",
          x -> {
            double[] left = at(x);
            double[] right = other.at(x);
            return entries(i -> function.applyAsDouble(left[i], right[i]));
          });
    }
  }

  RandomFormula(Random random) {
    this.random = random;
  }

  Drawn scalar(int depth) {
    Drawn first = reduce(vector(depth));
    return switch (random.nextInt(6)) {
      case 0 -> first.with("$ + ?", reduce(vector(depth - 1)), Double::sum);
      case 1 -> first.with("maximum($, ?)", reduce(vector(depth - 1)), Math::max);
      case 2 -> byElement(first);
      default -> first;
    };
  }

  private Drawn vector(int depth) {
    if (depth <= 0) {
      Drawn x = new Drawn("x", v -> v);
      return random.nextBoolean() ? x : affine(random.nextBoolean() ? x : product(x));
    }
    Drawn inner = vector(depth - 1);
    return switch (random.nextInt(8)) {
      case 0, 1, 2 -> byElement(inner);
      case 3, 4 -> affine(inner);
      case 5 -> inner.with("$ + ?", scalar(depth - 1), Double::sum);
      default -> combine(inner, vector(random.nextInt(depth)));
    };
  }

  private Drawn affine(Drawn a) {
    return switch (random.nextInt(11)) {
      case 0 -> a.each("-$", v -> -v);
      case 1 -> a.each("$ / 2 + 3", v -> v / 2 + 3);
      case 2 -> a.with("$ * ?", data(), (u, v) -> u * v);
      case 3 -> a.with("? - $", data(), (u, v) -> v - u);
      case 4 -> a.with("$ + ?", data(), Double::sum);
      case 5 -> a.whole("$[::-1]", v -> entries(i -> v[SIZE - 1 - i]));
      case 6 -> a.whole("cumsum($)", v -> entries(i -> sum(Arrays.copyOf(v, i + 1))));
      case 7 ->
          a.whole("hstack(diff($), 1)", v -> entries(i -> i == SIZE - 1 ? 1 : v[i + 1] - v[i]));
      case 8 ->
          a.whole(
              "where([1, 0, 0, 1] > 0, $, 0.5)",
              v -> entries(i -> i % 3 == 0 ? v[i] : 0.5 + 0 * v[i]));
      case 9 -> a.each("[1, -1, -1, 1][0] * $ * -2", v -> -2 * v);
      default -> product(a);
    };
  }

  private Drawn product(Drawn a) {
    boolean signed = random.nextBoolean();
    double[][] matrix = Stream.generate(() -> numbers(signed)).limit(SIZE).toArray(double[][]::new);
    String text = Arrays.deepToString(matrix);
    return a.whole(
        random.nextBoolean() ? text + " @ $" : "$ @ " + text + ".T",
        v -> entries(i -> sum(entries(j -> matrix[i][j] * v[j]))));
  }

  private Drawn byElement(Drawn a) {
    return switch (random.nextInt(20)) {
      case 0 -> a.each("abs($)", Math::abs);
      case 1 -> a.each("pos($)", v -> Math.max(v, 0));
      case 2 -> a.each("neg($)", v -> Math.max(-v, 0));
      case 3 -> a.each("hinge($)", v -> Math.max(1 - v, 0));
      case 4 -> a.each("quantile_loss($, 0.8)", v -> Math.max(0.8 * v, -0.2 * v));
      case 5 -> a.each("square($)", v -> v * v);
      case 6 -> a.each("$ * $", v -> v * v);
      case 7 ->
          a.each("huber($, 0.5)", v -> Math.abs(v) < 0.5 ? v * v / 2 : Math.abs(v) / 2 - 0.125);
      case 8 -> a.each("sqrt($ + 2)", v -> Math.sqrt(v + 2));
      case 9 -> a.each("inv_pos($ + 2)", v -> v > -2 ? 1 / (v + 2) : Double.NaN);
      case 10 -> a.each("power($ + 1, 1.5)", v -> Math.pow(v + 1, 1.5));
      case 11 -> a.each("power($ + 2, 0.3)", v -> Math.pow(v + 2, 0.3));
      case 12 -> a.each("$ ^ 3", v -> v * v * v);
      case 13 -> a.each("$ ** 4", v -> v * v * v * v);
      case 14 -> a.each("exp($)", Math::exp);
      case 15 -> a.each("log($ + 2)", v -> Math.log(v + 2));
      case 16 -> a.each("logistic($)", v -> Math.log(1 + Math.exp(v)));
      case 17 -> a.each("entr($ + 2)", v -> -(v + 2) * Math.log(v + 2));
      case 18 -> a.each("1 / $", v -> 1 / v);
      default -> a.each("2 ^ $", v -> Math.pow(2, v));
    };
  }

  private Drawn combine(Drawn a, Drawn b) {
    return switch (random.nextInt(10)) {
      case 0, 1 -> a.with("$ + ?", b, Double::sum);
      case 2 -> a.with("$ - ?", b, (u, v) -> u - v);
      case 3 -> a.with("$ * ?", b, (u, v) -> u * v);
      case 4 -> a.with("maximum($, ?)", b, Math::max);
      case 5 -> a.with("minimum($, ?, 1)", b, (u, v) -> Math.min(1, Math.min(u, v)));
      case 6 -> a.with("rel_entr($ + 2, ? + 2)", b, (u, v) -> relativeEntropy(u + 2, v + 2));
      case 7 -> a.with("kl_div($ + 2, ? + 2)", b, (u, v) -> relativeEntropy(u + 2, v + 2) - u + v);
      case 8 -> a.with("norm2(vstack($, ?), axis=0)", b, Math::hypot);
      default -> a.whole("cummax($)", v -> entries(i -> largest(Arrays.copyOf(v, i + 1))[0]));
    };
  }

  private Drawn reduce(Drawn a) {
    return switch (random.nextInt(21)) {
      case 0, 1, 2 -> a.reduced("sum($)", RandomFormula::sum);
      case 3 -> a.reduced("mean($)", v -> sum(v) / SIZE);
      case 4 -> a.reduced("max($)", v -> largest(v)[0]);
      case 5 -> a.reduced("min($)", v -> largest(v)[SIZE - 1] + 0 * sum(v));
      case 6 -> a.reduced("norm1($)", v -> powers(v, 1));
      case 7 -> a.reduced("norm2($)", v -> Math.sqrt(powers(v, 2)));
      case 8 -> a.reduced("norm($, 3)", v -> Math.cbrt(powers(v, 3)));
      case 9 -> a.reduced("norm_inf($)", v -> largest(entries(i -> Math.abs(v[i])))[0]);
      case 10 -> a.reduced("$ @ $", v -> powers(v, 2));
      case 11 -> a.reduced("sum_largest($, 2)", v -> largest(v)[0] + largest(v)[1]);
      case 12 -> a.reduced("cvar($, 0.6)", v -> (largest(v)[0] + 0.6 * largest(v)[1]) / 1.6);
      case 13 -> a.reduced("var($)", RandomFormula::variance);
      case 14 -> a.reduced("std($, ddof=1)", v -> Math.sqrt(variance(v) * SIZE / (SIZE - 1)));
      case 15 -> a.reduced("log_sum_exp($)", v -> Math.log(sum(entries(i -> Math.exp(v[i])))));
      case 16 ->
          a.reduced("geo_mean($ + 2)", v -> Math.exp(sum(entries(i -> Math.log(v[i] + 2))) / SIZE));
      case 17 -> a.reduced("quad_form($, eye(4) + 1)", v -> powers(v, 2) + sum(v) * sum(v));
      case 18 ->
          a.reduced(
              "quad_over_lin($[:2], $[3] + 2)",
              v -> v[3] > -2 ? (v[0] * v[0] + v[1] * v[1]) / (v[3] + 2) + 0 * v[2] : Double.NaN);
      case 19 -> a.reduced("evar($, 0.5)", RandomFormula::entropicRisk);
      default ->
          a.reduced(
              "sum(max($, by=[1, 2, 1, 1]))", v -> v[1] + Math.max(v[0], Math.max(v[2], v[3])));
    };
  }

  private Drawn data() {
    double[] numbers = numbers(random.nextBoolean());
    return new Drawn(Arrays.toString(numbers), x -> numbers);
  }

  private double[] numbers(boolean signed) {
    return entries(i -> (signed ? random.nextInt(9) - 4 : random.nextInt(5)) / 4.0);
  }

  private static double[] entries(IntToDoubleFunction entry) {
    return IntStream.range(0, SIZE).mapToDouble(entry).toArray();
  }

  private static double sum(double[] v) {
    return Arrays.stream(v).sum();
  }

  private static double powers(double[] v, int p) {
    return sum(entries(i -> Math.pow(Math.abs(v[i]), p)));
  }

  /** In falling order, with any NaN first. */
  private static double[] largest(double[] v) {
    double[] sorted = Arrays.stream(v).sorted().toArray();
    return IntStream.range(0, v.length).mapToDouble(i -> sorted[v.length - 1 - i]).toArray();
  }

  private static double variance(double[] v) {
    return powers(entries(i -> v[i] - sum(v) / SIZE), 2) / SIZE;
  }

  private static double relativeEntropy(double u, double v) {
    return u * (Math.log(u) - Math.log(v));
  }

  /** At α = ½, by ternary search over log z. */
  private static double entropicRisk(double[] v) {
    double top = largest(v)[0];
    DoubleUnaryOperator at =
        s ->
            Math.exp(s)
                * Math.log(2 * sum(entries(i -> Math.exp((v[i] - top) / Math.exp(s)))) / SIZE);
    double low = -40;
    double high = 40;
    while (high - low > 1e-6) {
      double third = (high - low) / 3;
      if (at.applyAsDouble(low + third) < at.applyAsDouble(high - third)) {
        high -= third;
      } else {
        low += third;
      }
    }
    return top + at.applyAsDouble(low);
  }
}
