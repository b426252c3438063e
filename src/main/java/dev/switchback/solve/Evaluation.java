package dev.switchback.solve;

import dev.switchback.method.Tape;

/**
 * What a client found at x. Function 0 is its objective, and the others are its constraints.
 *
 * @param slopes a subgradient of each function
 */
public record Evaluation(long round, double[] x, double[] values, double[][] slopes) {
  /** How many constraints the client has. */
  public int constraints() {
    return values.length - 1;
  }

  /** How many numbers it holds. */
  public long size() {
    return x.length + values.length * (x.length + 1L);
  }

  public void write(Tape tape) {
    tape.count(round);
    tape.count(x.length);
    tape.count(values.length);
    transferNumbers(tape);
  }

  public static Evaluation read(Tape tape) {
    long round = tape.count(0);
    int n = (int) tape.count(0);
    int functions = (int) tape.count(0);
    Evaluation read =
        new Evaluation(round, new double[n], new double[functions], new double[functions][n]);
    read.transferNumbers(tape);
    return read;
  }

  private void transferNumbers(Tape tape) {
    tape.numbers(x);
    tape.numbers(values);
    for (double[] slope : slopes) {
      tape.numbers(slope);
    }
  }
}
