package dev.switchback.method.integer;

import dev.switchback.geometry.Box;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.reduction.Subsolver;
import dev.switchback.verify.SearchVerifier;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.duality.Multipliers;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Solves the continuous problem at each assignment of the integers, for a point and for cuts. */
final class Assignments {
  private final OuterForm form;
  private final Cuts cuts;
  private final SearchVerifier answers;
  private final Subsolver solver;
  private final int dimension;

  /** Each solved assignment's bound: +∞ if it is infeasible, and −∞ if nothing was proved. */
  private final Map<List<Double>, Double> bounds = new HashMap<>();

  Assignments(OuterForm form, Cuts cuts, SearchVerifier answers, Subsolver solver, int dimension) {
    this.form = form;
    this.cuts = cuts;
    this.answers = answers;
    this.solver = solver;
    this.dimension = dimension;
  }

  /** The point within its bounds, with its integers rounded. */
  double[] rounded(double[] point) {
    double[] x = point.clone();
    Arrays.stream(form.linear.integers()).forEach(j -> x[j] = Math.rint(x[j]) + 0.0);
    new Box(form.linear.lower(), form.linear.upper()).project(x);
    return x;
  }

  /** Offers the rounded point as it is, and says whether it is feasible. */
  boolean offer(double[] point) {
    return answers.offer(Arrays.copyOf(rounded(point), dimension));
  }

  /** Solves at the point's integers, unless that has been done, and says whether it was new. */
  boolean solve(double[] point) {
    double[] x = rounded(point);
    if (bounds.containsKey(key(x))) {
      return false;
    }
    double[] lower = form.linear.lower().clone();
    double[] upper = form.linear.upper().clone();
    for (int j : form.linear.integers()) {
      lower[j] = x[j];
      upper[j] = x[j];
    }
    bounds.put(key(x), solve(lower, upper, x, true));
    return true;
  }

  /** The least objective at the point's integers that has been proved. */
  double bound(double[] point) {
    return bounds.getOrDefault(key(rounded(point)), Double.NEGATIVE_INFINITY);
  }

  private List<Double> key(double[] x) {
    return Arrays.stream(Vectors.pick(x, form.linear.integers())).boxed().toList();
  }

  /** Solves without integrality, for the cuts that keep the first master bounded, and a bound. */
  double relax(double[] start) {
    return solve(form.linear.lower(), form.linear.upper(), start, false);
  }

  private double solve(double[] lower, double[] upper, double[] near, boolean whole) {
    Subproblem subproblem = new Subproblem(form, lower, upper);
    if (subproblem.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    Program program = subproblem.program();
    double[] start = near.clone();
    program.domain().project(start);
    // The form's added rows share the violation that one of the user's is allowed.
    Tolerance share = solver.tolerance(1e-3);
    Verifier verifier =
        new Verifier(
            program,
            new Tolerance(
                share.absoluteGap(),
                Math.min(share.relativeGap(), Tolerance.DEFAULT.relativeGap()),
                share.violation() / 100,
                true,
                true));
    Subsolver.Ending ending = solver.run(verifier, start);
    boolean infeasible = ending.status() == Status.INFEASIBLE;
    Multipliers multipliers =
        infeasible ? verifier.farkasMultipliers() : verifier.bestMultipliers();
    if (multipliers != null) {
      subproblem.addCuts(multipliers, cuts);
    } else if (ending.status() == Status.OPTIMAL) {
      form.epigraphs.forEach(term -> cuts.addMinorant(term, ending.point(), 1, List.of()));
    }
    if (whole && !infeasible) {
      offer(ending.point());
    }
    return infeasible ? Double.POSITIVE_INFINITY : verifier.lowerBound(ending.point());
  }
}
