package dev.switchback.verify.running;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Tape;
import java.util.Arrays;

/**
 * A weighted sum of cuts in O(n) memory: values + offset + ⟨gradient, y − x⁰⟩, plus each function's
 * simple part times its weight.
 */
final class RunningSum {
  final double[] gradient;

  /** Each row's weight u, negative for its lower bound. */
  final double[] rows;

  /** W, the weight of the objective's cuts. */
  final CompensatedSum weight = new CompensatedSum();

  /** Σ w·f(x_k). It is kept apart, because it may dwarf the rest. */
  final CompensatedSum values = new CompensatedSum();

  final CompensatedSum offset = new CompensatedSum();

  /** What rounding is relative to: the sizes of the values, of the offsets and of the gradients. */
  double valueSize;

  double offsetSize;
  double gradientSize;
  long count;

  RunningSum(int dimension, int rowCount) {
    gradient = new double[dimension];
    rows = new double[rowCount];
  }

  /** Adds a cut, where {@code rise} is ⟨gradient, x⁰ − x⟩. */
  void add(RunningCut cut, double size, double rise) {
    Vectors.addScaled(size, cut.gradient, gradient);
    if (cut.productive()) {
      weight.add(size);
      values.add(size * cut.value);
      valueSize += size * Math.abs(cut.value);
    } else {
      rows[cut.row] += size * cut.sign;
      offset.add(size * cut.value);
      offsetSize += size * Math.abs(cut.value);
    }
    offset.add(size * (rise - cut.simpleValue));
    offsetSize += size * (Math.abs(rise) + cut.simpleValue);
    gradientSize += size * cut.length;
    count++;
  }

  void add(RunningSum other) {
    Vectors.addScaled(1, other.gradient, gradient);
    Vectors.addScaled(1, other.rows, rows);
    weight.add(other.weight.value());
    values.add(other.values.value());
    offset.add(other.offset.value());
    valueSize += other.valueSize;
    offsetSize += other.offsetSize;
    gradientSize += other.gradientSize;
    count += other.count;
  }

  void clear() {
    Arrays.fill(gradient, 0);
    Arrays.fill(rows, 0);
    weight.clear();
    values.clear();
    offset.clear();
    valueSize = 0;
    offsetSize = 0;
    gradientSize = 0;
    count = 0;
  }

  void transfer(Tape tape) {
    tape.numbers(gradient);
    tape.numbers(rows);
    weight.transfer(tape);
    values.transfer(tape);
    offset.transfer(tape);
    valueSize = tape.number(valueSize);
    offsetSize = tape.number(offsetSize);
    gradientSize = tape.number(gradientSize);
    count = tape.count(count);
  }
}
