package dev.switchback.verify;

import java.util.Arrays;
import tools.jackson.databind.JsonNode;

/**
 * Checks a result's evidence from the two JSON documents alone, in plain loops. It takes a linear
 * objective, a box, linear rows and second-order cones, and imports nothing of the product.
 */
final class IndependentCheck {
  /** An entry of a gradient has cancelled at this share of the largest sum of magnitudes. */
  private static final double CANCELLED = 1e-9;

  private final JsonNode request;
  private final double[] cost;
  private final double[] lower;
  private final double[] upper;

  IndependentCheck(JsonNode request) {
    this.request = request;
    cost = numbers(request.at("/objective/0/c"), 0);
    lower = numbers(request.at("/domain/lower"), Double.NEGATIVE_INFINITY);
    upper = numbers(request.at("/domain/upper"), Double.POSITIVE_INFINITY);
  }

  static double[] numbers(JsonNode list, double missing) {
    return list.valueStream().mapToDouble(v -> v.isNull() ? missing : v.doubleValue()).toArray();
  }

  /**
   * The least value on the box of weight·⟨c,x⟩ + Σ y·(Ax − bound) − Σ ⟨z, Ax − b⟩, or −∞.
   *
   * @param evidence a result's constraints, or its Farkas multipliers
   */
  double lagrangian(double weight, JsonNode evidence) {
    double[] gradient = Arrays.stream(cost).map(c -> weight * c).toArray();
    double[] sizes = Arrays.stream(gradient).map(Math::abs).toArray();
    double value = 0;
    for (int k = 0; k < evidence.size(); k++) {
      JsonNode constraint = request.get("constraints").get(k);
      boolean cone = isCone(constraint);
      double[] y = numbers(evidence.get(k).get(cone ? "duals" : "multipliers"), Double.NaN);
      if (cone && !(room(y) >= -1e-14 * y[0])) {
        return Double.NEGATIVE_INFINITY;
      }
      for (int i = 0; i < y.length; i++) {
        double factor = cone ? -y[i] : y[i];
        JsonNode bound = constraint.get(cone ? "b" : y[i] > 0 ? "atMost" : "atLeast").get(i);
        if (factor != 0) {
          value -= bound.isNull() ? Double.POSITIVE_INFINITY : factor * bound.doubleValue();
        }
        double[] row = numbers(constraint.get("A").get(i), 0);
        for (int j = 0; j < row.length; j++) {
          gradient[j] += factor * row[j];
          sizes[j] += Math.abs(factor * row[j]);
        }
      }
    }
    double noise = CANCELLED * Arrays.stream(sizes).max().orElseThrow();
    for (int j = 0; j < gradient.length; j++) {
      double end = gradient[j] > 0 ? lower[j] : upper[j];
      value += Double.isInfinite(end) && Math.abs(gradient[j]) <= noise ? 0 : gradient[j] * end;
    }
    return value;
  }

  double objective(double[] x) {
    return dot(cost, x);
  }

  /** The least room to any bound or cone. With a scale of 0 it is that of a direction. */
  double leastSlack(double[] x, int scale) {
    double least = Double.POSITIVE_INFINITY;
    for (int j = 0; j < x.length; j++) {
      least = Math.min(least, slack(x[j], lower[j], upper[j], scale));
    }
    for (JsonNode constraint : request.get("constraints")) {
      least = Arrays.stream(slacks(constraint, x, scale)).reduce(least, Math::min);
    }
    return least;
  }

  static double[] slacks(JsonNode constraint, double[] x, int scale) {
    double[] r =
        constraint.get("A").valueStream().mapToDouble(row -> dot(numbers(row, 0), x)).toArray();
    if (isCone(constraint)) {
      Arrays.setAll(r, i -> r[i] - scale * constraint.get("b").get(i).doubleValue());
      return new double[] {room(r)};
    }
    double[] low = numbers(constraint.get("atLeast"), Double.NEGATIVE_INFINITY);
    double[] high = numbers(constraint.get("atMost"), Double.POSITIVE_INFINITY);
    Arrays.setAll(r, i -> slack(r[i], low[i], high[i], scale));
    return r;
  }

  private static double slack(double value, double low, double high, int scale) {
    return Math.min(
        value - (Double.isFinite(low) ? scale * low : low),
        (Double.isFinite(high) ? scale * high : high) - value);
  }

  private static boolean isCone(JsonNode constraint) {
    return constraint.get("type").asString().equals("cone");
  }

  /** r₀ − ‖(r₁, …)‖. The cone is its own dual. */
  private static double room(double[] r) {
    return r[0] - Math.sqrt(Arrays.stream(r).skip(1).map(entry -> entry * entry).sum());
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += a[j] * b[j];
    }
    return sum;
  }
}
