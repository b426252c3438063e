package dev.switchback.dataset;

import static dev.switchback.dataset.PublicOptimaTest.assertReaches;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

/** Non-smooth problems from Lukšan and Vlček's collection, against their published optima. */
class ClassicalOptimaTest {
  private static void assertOptimum(String problem, String optimum) {
    assertReaches(Client.shared().api().solve(problem), new BigDecimal(optimum));
  }

  private static String json(Object value) {
    return JsonMapper.shared().writeValueAsString(value);
  }

  /** The collection counts from 1. */
  private static double[] vector(int n, IntToDoubleFunction entry) {
    return IntStream.rangeClosed(1, n).mapToDouble(entry).toArray();
  }

  @Test
  void maxquad() {
    List<?> branches = IntStream.rangeClosed(1, 5).mapToObj(k -> List.of(branch(k))).toList();
    String problem =
        """
        {"objective": [{"type": "max", "of": %s}]}""";
    assertOptimum(problem.formatted(json(branches)), "-0.8414083");
  }

  /** xᵀAx − ⟨b, x⟩, so P = 2A. */
  private static Map<String, Object> branch(int k) {
    double[][] p = new double[10][10];
    for (int i = 1; i <= 10; i++) {
      p[i - 1][i - 1] += 2 * (i / 10.0) * Math.abs(Math.sin(k));
      for (int j = i + 1; j <= 10; j++) {
        double entry = 2 * Math.exp((double) i / j) * Math.cos(i * j) * Math.sin(k);
        p[i - 1][j - 1] = entry;
        p[j - 1][i - 1] = entry;
        p[i - 1][i - 1] += Math.abs(entry);
        p[j - 1][j - 1] += Math.abs(entry);
      }
    }
    double[] q = vector(10, i -> -Math.exp((double) i / k) * Math.sin(i * k));
    return Map.of("type", "quadratic", "P", p, "q", q);
  }

  @Test
  void dem() {
    assertOptimum(
        """
        {"objective": [{"type": "max", "of": [
          [{"type": "linear", "c": [5, 1]}],
          [{"type": "linear", "c": [-5, 1]}],
          [{"type": "squared"}, {"type": "linear", "c": [0, 4]}]]}]}""",
        "-3.0000000000");
  }

  @Test
  void mifflin() {
    assertOptimum(
        """
        {"objective": [{"type": "linear", "c": [-1, 0]},
          {"type": "max", "weight": 20, "of": [
            [{"type": "linear", "c": [0, 0]}],
            [{"type": "quadratic", "P": [[2, 0], [0, 2]], "constant": -1}]]}]}""",
        "-1.0000000000");
  }

  @Test
  void goffin() {
    String problem =
        """
        {"variables": 50, "start": %s, "objective": [
          {"type": "affine", "reduce": "max", "weight": 50}, {"type": "linear", "c": -1}]}""";
    assertOptimum(problem.formatted(json(vector(50, i -> i - 25.5))), "0.0000000000");
  }

  @Test
  void l1Hilbert() {
    List<double[]> hilbert =
        IntStream.rangeClosed(1, 50).mapToObj(i -> vector(50, j -> 1.0 / (i + j - 1))).toList();
    String problem =
        """
        {"objective": [{"type": "absolute", "A": %s}], "start": 1}""";
    assertOptimum(problem.formatted(json(hilbert)), "0.0000000000");
  }
}
