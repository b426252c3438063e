package dev.switchback.method;

import dev.switchback.function.Term;
import dev.switchback.geometry.Domain;
import java.util.List;

/** Minimise the objective over the domain, subject to the constraints. */
public record Program(Term objective, List<Constraint> constraints, Domain domain) {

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
