package dev.switchback.method;

import dev.switchback.function.Term;
import dev.switchback.geometry.Domain;
import java.util.List;

/**
 * Minimise the objective over the domain, subject to the constraints.
 *
 * @param integers the variables that must be whole numbers, rising
 */
public record Program(Term objective, List<Constraint> constraints, Domain domain, int[] integers) {
  private static final int[] NONE = {};

  public Program {
    // Records compare arrays by identity, and equal programs must stay equal.
    integers = integers.length == 0 ? NONE : integers;
  }

  /** A program without integers. */
  public Program(Term objective, List<Constraint> constraints, Domain domain) {
    this(objective, constraints, domain, NONE);
  }

  /** The same without integrality. */
  public Program relaxed() {
    return new Program(objective, constraints, domain);
  }

  public int dimension() {
    return domain.dimension();
  }

  /** The rows of all the constraints together. */
  public int rows() {
    return constraints.stream().mapToInt(Constraint::rows).sum();
  }

  /** One zero for each row of each constraint. */
  public double[][] zeroMultipliers() {
    return constraints.stream().map(c -> new double[c.rows()]).toArray(double[][]::new);
  }
}
