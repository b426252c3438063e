package dev.switchback.method.switching;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Tape;
import java.util.Arrays;

/**
 * A weighted sum of cuts in O(n) memory: values + offset + ⟨slope, y − x⁰⟩, plus each function's
 * simple part times its weight.
 */
final class CutSum {
  final double[] slope;

  /** Each row's weight u, negative for its lower bound. */
  final double[] rows;

  /** W, the weight of the objective's cuts. */
  final Sum weight = new Sum();

  /** Σ w·f(x_k). It is kept apart, because it may dwarf the rest. */
  final Sum values = new Sum();

  final Sum offset = new Sum();

  /** What rounding is relative to: the sizes of the values, of the offsets and of the slopes. */
  double valueSize;

  double offsetSize;
  double slopeSize;
  long count;

  CutSum(int dimension, int rowCount) {
    slope = new double[dimension];
    rows = new double[rowCount];
  }

  /** Adds a cut, where {@code rise} is ⟨slope, x⁰ − x⟩. */
  void add(Cut cut, double size, double rise) {
    Vectors.addScaled(size, cut.slope, slope);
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
    slopeSize += size * cut.length;
    count++;
  }

  void add(CutSum other) {
    Vectors.addScaled(1, other.slope, slope);
    Vectors.addScaled(1, other.rows, rows);
    weight.add(other.weight.value());
    values.add(other.values.value());
    offset.add(other.offset.value());
    valueSize += other.valueSize;
    offsetSize += other.offsetSize;
    slopeSize += other.slopeSize;
    count += other.count;
  }

  void clear() {
    Arrays.fill(slope, 0);
    Arrays.fill(rows, 0);
    weight.clear();
    values.clear();
    offset.clear();
    valueSize = 0;
    offsetSize = 0;
    slopeSize = 0;
    count = 0;
  }

  void transfer(Tape tape) {
    tape.numbers(slope);
    tape.numbers(rows);
    weight.transfer(tape);
    values.transfer(tape);
    offset.transfer(tape);
    valueSize = tape.number(valueSize);
    offsetSize = tape.number(offsetSize);
    slopeSize = tape.number(slopeSize);
    count = tape.count(count);
  }
}
