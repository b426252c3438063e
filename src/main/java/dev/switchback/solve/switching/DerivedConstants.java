package dev.switchback.solve.switching;

import dev.switchback.function.Growth;
import dev.switchback.function.Rounds;
import dev.switchback.geometry.Ball;
import dev.switchback.geometry.Domain;
import dev.switchback.geometry.Entropy;
import dev.switchback.geometry.Euclidean;
import dev.switchback.geometry.Polynomial;
import dev.switchback.geometry.Reference;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.RowId;
import dev.switchback.method.Tolerance;
import dev.switchback.method.switching.Scheme;
import dev.switchback.solve.MethodSettings;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Problem;
import dev.switchback.solve.ReferenceSettings;
import dev.switchback.solve.Refusal;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Derives what the user left out: the reference, M_f, each M_p and Θ². */
final class DerivedConstants {
  private final Problem problem;
  private final Program program;
  private final List<Refusal.Fault> faults;
  private final GrowthBounds growths;
  private final Reference reference;
  private final List<String> derived = new ArrayList<>();

  /** What cannot be derived is added to the faults. */
  DerivedConstants(Problem problem, Program program, MethodType type, List<Refusal.Fault> faults) {
    this.problem = problem;
    this.program = program;
    this.faults = faults;
    Reference plain = plainReference(problem.reference(), program.domain(), faults);
    growths = new GrowthBounds(program, plain.norm(), type == MethodType.STOCHASTIC);
    reference =
        switch (problem.reference().type()) {
          case POLYNOMIAL -> polynomial(plain);
          case AUTO -> needsPolynomial(type) ? polynomial(plain) : plain;
          default -> plain;
        };
  }

  private static Reference plainReference(
      ReferenceSettings given, Domain domain, List<Refusal.Fault> faults) {
    boolean entropy = given.type() == ReferenceSettings.Type.ENTROPY;
    if (domain instanceof Simplex simplex
        && (entropy || given.type() == ReferenceSettings.Type.AUTO)) {
      return new Entropy(simplex);
    }
    if (entropy) {
      faults.add(
          new Refusal.Fault(
              "/reference",
              "The entropy reference needs a simplex. Give that domain, or another reference."));
    }
    return new Euclidean(domain, given.scales());
  }

  /** A user who gives a function's M says that it is Lipschitz. */
  private boolean needsPolynomial(MethodType type) {
    MethodSettings given = type == MethodType.ADAPTIVE ? MethodSettings.DEFAULT : problem.method();
    return !program.domain().bounded()
        && ((given.objectiveLipschitz() == null && growths.objective().linear() > 0)
            || (given.constraintLipschitz() == null && growths.constraints().linear() > 0))
        && Vectors.isFinite(fitted().coefficients());
  }

  private Polynomial fitted() {
    return Polynomial.fitting(program.domain(), growths.objective().max(growths.constraints()));
  }

  private Reference polynomial(Reference fallback) {
    double[] given = problem.reference().coefficients();
    Polynomial polynomial = given == null ? fitted() : new Polynomial(program.domain(), given);
    double size = Vectors.maxAbs(polynomial.coefficients());
    if (!(size > 0 && Double.isFinite(size))) {
      fault(
          "/reference/coefficients",
          "They cannot be derived, because no usable bound on the subgradients is known. If"
              + " ‖∇f(x)‖ ≤ α + β·‖x‖, give [α², 2αβ, β²].");
      return fallback;
    }
    if (given == null) {
      derived.add("coefficients");
    }
    return polynomial;
  }

  Reference reference() {
    return reference;
  }

  /** The names of the constants that have been derived. */
  List<String> derived() {
    return derived;
  }

  /** M_f, which is 0 for a constant objective. */
  double objectiveLipschitz(double exponent) {
    Double given = problem.method().objectiveLipschitz();
    if (given != null) {
      return given;
    }
    derived.add("objectiveLipschitz");
    double constant = reference.lipschitz(growths.objective(), exponent);
    if (!Double.isFinite(constant)) {
      underivable("objectiveLipschitz", "the objective", growths.objective(), exponent);
    }
    return constant;
  }

  /** M_p for each row of each constraint. */
  double[] constraintLipschitz(double exponent) {
    List<Constraint> constraints = program.constraints();
    int rows = program.rows();
    double[] given = problem.method().constraintLipschitz();
    if (rows == 0) {
      return new double[0];
    }
    if (given == null) {
      return deriveRows(exponent);
    }
    if (given.length == 1 || given.length == rows) {
      return given.length == 1 ? Vectors.filled(rows, given[0]) : given.clone();
    }
    if (given.length == constraints.size()) {
      return IntStream.range(0, given.length)
          .boxed()
          .flatMapToDouble(k -> Arrays.stream(Vectors.filled(constraints.get(k).rows(), given[k])))
          .toArray();
    }
    fault(
        "/method/constraintLipschitz",
        "It has %d numbers. Give one for all, one for each of the %d constraints, or one for each of their %d rows."
            .formatted(given.length, constraints.size(), rows));
    return Vectors.filled(rows, Double.NaN);
  }

  private double[] deriveRows(double exponent) {
    derived.add("constraintLipschitz");
    double unit = reference.lipschitz(new Growth(1, 0), exponent);
    List<double[]> all = new ArrayList<>();
    for (int k = 0; k < program.constraints().size(); k++) {
      all.add(growths.rowConstants(k, reference, exponent, unit));
    }
    IntStream.range(0, all.size())
        .filter(k -> !Vectors.isFinite(all.get(k)))
        .mapToObj(k -> "the constraint \"" + program.constraints().get(k).name() + "\"")
        .findFirst()
        .ifPresent(
            name -> underivable("constraintLipschitz", name, growths.constraints(), exponent));
    return all.stream().flatMapToDouble(Arrays::stream).toArray();
  }

  /** An M for all the functions at once, which may be +∞. */
  double largestLipschitz() {
    return reference.lipschitz(growths.objective().max(growths.constraints()), 2);
  }

  private void underivable(String setting, String function, Growth growth, double exponent) {
    String reason;
    if (!Double.isFinite(growth.constant())) {
      reason = "no bound on the subgradient of %s is known. Give it";
    } else if (exponent != 2) {
      reason = "no M for %s is known for this exponent here. Give it, or use the exponent 2";
    } else {
      reason =
          "%s is not Lipschitz for this reference on this domain. Give it, bound the domain, or"
              + " use the polynomial reference with derived coefficients";
    }
    fault("/method/" + setting, "It cannot be derived: " + reason.formatted(function) + ".");
  }

  /** Θ², and the best bound that the problem itself proves. */
  Scheme.Theta theta(double[] start, @Nullable Rounds rounds) {
    double proved = reference.largestDivergence(program.domain(), start);
    RowId provedBy = null;
    if (!program.domain().bounded()) {
      double reach = objectiveReach(start, rounds);
      for (int k = 0; k < program.constraints().size(); k++) {
        if (program.constraints().get(k) instanceof ConvexConstraint convex
            && convex.term().reach(convex.atMost()) < reach) {
          reach = convex.term().reach(convex.atMost());
          provedBy = new RowId(k, 0);
        }
      }
      if (Double.isFinite(reach)) {
        proved = reference.largestDivergence(new Ball(new double[start.length], reach), start);
      }
    }
    proved = Double.isNaN(proved) ? Double.POSITIVE_INFINITY : proved;
    Double given = problem.method().thetaSquared();
    if (given == null) {
      derived.add("thetaSquared");
      if (Double.isInfinite(proved)) {
        fault(
            "/method/thetaSquared",
            "It cannot be derived, because nothing bounds the distance to an optimum. Give it"
                + " (for the Euclidean reference, half the square of that distance from the start),"
                + " bound the domain, or use the level method.");
      }
    }
    return new Scheme.Theta(given == null ? proved : given, proved, provedBy);
  }

  /** From a feasible start, an optimum lies where the objective is no higher than it is there. */
  private double objectiveReach(double[] start, @Nullable Rounds rounds) {
    Measurement figures = new Verifier(program, new Tolerance(0, 0, 0)).measure(start);
    double level = figures.objective();
    if (rounds != null) {
      level = 0;
      for (int i = 0; i < rounds.count(); i++) {
        rounds.select(i);
        level += rounds.loss().value(start) / rounds.count();
      }
    }
    return figures.violation() == 0 && Double.isFinite(level)
        ? program.objective().reach(level)
        : Double.POSITIVE_INFINITY;
  }

  private void fault(String pointer, String detail) {
    faults.add(new Refusal.Fault(pointer, detail));
  }
}
