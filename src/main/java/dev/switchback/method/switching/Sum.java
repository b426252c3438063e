package dev.switchback.method.switching;

import dev.switchback.method.Tape;

/** A running sum that loses no digits over billions of terms, by Kahan's compensation. */
final class Sum {
  private double total;
  private double lost;

  void add(double term) {
    double corrected = term - lost;
    double next = total + corrected;
    lost = Double.isFinite(next) ? (next - total) - corrected : 0;
    total = next;
  }

  double value() {
    return total;
  }

  void clear() {
    total = 0;
    lost = 0;
  }

  void transfer(Tape tape) {
    total = tape.number(total);
    lost = tape.number(lost);
  }
}
