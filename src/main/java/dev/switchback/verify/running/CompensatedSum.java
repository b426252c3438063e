package dev.switchback.verify.running;

import dev.switchback.method.Tape;

/** A running sum that loses no digits over billions of terms, by Kahan's compensation. */
public final class CompensatedSum {
  private double total;
  private double lost;

  public void add(double term) {
    double corrected = term - lost;
    double next = total + corrected;
    lost = Double.isFinite(next) ? (next - total) - corrected : 0;
    total = next;
  }

  public double value() {
    return total;
  }

  void clear() {
    total = 0;
    lost = 0;
  }

  public void transfer(Tape tape) {
    total = tape.number(total);
    lost = tape.number(lost);
  }
}
