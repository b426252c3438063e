package dev.switchback.verify;

import dev.switchback.function.LinearTerm;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import dev.switchback.method.level.Data;
import dev.switchback.verify.duality.Multipliers;
import java.util.Arrays;
import java.util.List;

/**
 * min ⟨c,x⟩ subject to Ax ≤ b on the whole space, built around an optimal point and its
 * multipliers. The first rows bind, and the others have room. Each part has its own units.
 */
final class PlantedProgram {
  final Program program;
  final double[] x;
  final double[] multipliers;
  final double[][] a;
  final double[] b;
  final double[] c;
  final double optimum;

  PlantedProgram(Data data) {
    int n = 2 + data.random.nextInt(8);
    double unit = data.decades(8);
    double price = data.decades(8);
    x = data.normal(n);
    Vectors.scale(unit, x);
    a = data.normal(2 * n, n);
    b = new double[2 * n];
    c = new double[n];
    multipliers = new double[2 * n];
    for (int i = 0; i < a.length; i++) {
      double size = data.decades(8);
      Vectors.scale(size / unit, a[i]);
      b[i] = Vectors.dot(a[i], x) + (i < n ? 0 : size);
      multipliers[i] = i < n ? price / size * (0.5 + data.random.nextDouble()) : 0;
      Vectors.addScaled(-multipliers[i], a[i], c);
    }
    optimum = Vectors.dot(c, x);
    program =
        new Program(
            new LinearTerm(c, 0),
            List.of(data.linear(a, Vectors.filled(a.length, -Data.INF), b)),
            Box.free(n));
  }

  static Multipliers dual(double[] anchor, double objectiveWeight, double... rows) {
    return new Multipliers(
        anchor, objectiveWeight, List.of(), List.of(new Multipliers.Dual(rows, List.of())));
  }

  /** Numbers spoilt in one of the ways that a faulty engine might. */
  static double[] corrupt(double[] numbers, Data data) {
    double[] spoilt = numbers.clone();
    int k = data.random.nextInt(spoilt.length);
    double size = Vectors.maxAbs(numbers);
    switch (data.random.nextInt(6)) {
      case 0 -> spoilt[k] = Double.NaN;
      case 1 -> spoilt[k] = Data.INF;
      case 2 -> spoilt[k] = -size * data.decades(3);
      case 3 -> spoilt[k] += size * data.decades(12);
      case 4 -> Vectors.scale(data.decades(12), spoilt);
      default -> Arrays.setAll(spoilt, i -> spoilt[i] * (1 + 0.1 * data.random.nextGaussian()));
    }
    return spoilt;
  }
}
