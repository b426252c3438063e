package dev.switchback.method.switching;

import dev.switchback.geometry.Domain;
import dev.switchback.method.Tape;
import dev.switchback.verify.running.CompensatedSum;
import dev.switchback.verify.running.RunningCut;
import java.util.Arrays;

/** The counts of a run, and the weighted mean of the points at which productive steps began. */
final class Tally {
  private final Domain domain;
  private final double[] start;
  private final double[] offsets;
  private final CompensatedSum weight = new CompensatedSum();
  private final CompensatedSum values = new CompensatedSum();
  private final CompensatedSum credit = new CompensatedSum();
  private long steps;
  private long productive;

  Tally(Scheme scheme) {
    domain = scheme.reference().domain();
    start = scheme.start();
    offsets = new double[start.length];
  }

  void record(RunningCut cut, double[] x, StepRule rule) {
    steps++;
    credit.add(rule.credit);
    if (cut.productive()) {
      productive++;
      double size = rule.size;
      weight.add(size);
      values.add(size * cut.value);
      for (int j = 0; j < x.length; j++) {
        offsets[j] += size * (x[j] - start[j]);
      }
    }
  }

  long steps() {
    return steps;
  }

  /** I. */
  long productive() {
    return productive;
  }

  /** The summed sizes of the productive steps. */
  double weight() {
    return weight.value();
  }

  double credit() {
    return credit.value();
  }

  /** The mean of the productive values, which is at least f at the mean point. */
  double meanValue() {
    return values.value() / weight.value();
  }

  /** The mean point, once there has been a productive step. */
  double[] mean() {
    double[] mean = new double[start.length];
    Arrays.setAll(mean, j -> start[j] + offsets[j] / weight.value());
    domain.project(mean);
    return mean;
  }

  void transfer(Tape tape) {
    tape.numbers(offsets);
    weight.transfer(tape);
    values.transfer(tape);
    credit.transfer(tape);
    steps = tape.count(steps);
    productive = tape.count(productive);
  }
}
