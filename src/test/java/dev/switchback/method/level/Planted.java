package dev.switchback.method.level;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.geometry.Ball;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.geometry.L1Ball;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.Tolerance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A problem built around its answer. A point, terms, constraints and multipliers are drawn, and a
 * linear term is added that makes the optimality conditions hold at that point.
 */
public final class Planted {
  public final Program program;
  public final double optimum;

  /** The size of the objective's values. */
  public final double scale;

  /** The size of each constraint's values. */
  public final List<Double> constraintScales = new ArrayList<>();

  /** Tolerances in the problem's own units, for constraints at one scale. */
  public final Tolerance tolerance;

  private final Data data;
  private final int n;
  private final double unit;
  private final double[] units;
  private final double[] point;

  /** The Lagrangian's gradient at the point, so far. */
  private final double[] gradient;

  /** With all constraints at one scale, and each scale within six decades of 1. */
  public Planted(Data data, int n) {
    this(data, n, 6, false);
  }

  /** The objective, the variables and the constraints are each scaled by up to so many decades. */
  public Planted(Data data, int n, double decades, boolean constraintsApart) {
    this.data = data;
    this.n = n;
    scale = data.decades(decades);
    unit = data.decades(decades);
    double spread = data.chance(0.3) ? 2 : 0;
    units = new double[n];
    Arrays.setAll(units, j -> unit * data.decades(spread));
    point = data.normal(n);
    double zeros = data.chance(0.5) ? 0.5 : 0;
    Arrays.setAll(point, j -> j > 0 && data.chance(zeros) ? 0 : point[j] * units[j]);
    gradient = new double[n];
    Domain domain = domain();
    RandomTerms terms = new RandomTerms(data, point, units, unit, domain);
    double constraintScale = data.decades(decades);
    List<Constraint> constraints = new ArrayList<>();
    for (int k = data.random.nextInt(4); k > 0; k--) {
      constraintScale = constraintsApart ? data.decades(decades) : constraintScale;
      constraintScales.add(constraintScale);
      constraints.add(
          data.chance(0.5) ? linear(terms, constraintScale) : convex(terms, constraintScale));
    }
    Term loss = terms.sum(3);
    addSubgradient(loss, 1);
    Vectors.scale(-1, gradient);
    Term objective = Data.sum(loss, new LinearTerm(gradient, 0));
    program = new Program(new PlacedTerm(objective, scale, Selection.all(n)), constraints, domain);
    optimum = scale * objective.value(point);
    tolerance = new Tolerance(1e-7 * scale, 1e-6, 1e-6 * constraintScale);
  }

  private double multiplier() {
    return data.chance(0.15) ? 0 : data.decades(1);
  }

  private Domain domain() {
    switch (data.random.nextInt(6)) {
      case 0, 1:
        return Box.free(n);
      case 2:
        return box();
      case 3:
        double[] center = data.normal(n);
        Arrays.setAll(center, j -> point[j] + unit * center[j]);
        double radius = Vectors.distance(point, center);
        double push = multiplier();
        Arrays.setAll(gradient, j -> push * (point[j] - center[j]) / radius / unit);
        return new Ball(center, push == 0 ? 2 * radius : radius);
      case 4:
        Arrays.setAll(point, j -> Math.abs(point[j]));
        double level = data.random.nextGaussian();
        Arrays.setAll(gradient, j -> (level - (point[j] == 0 ? multiplier() : 0)) / unit / n);
        return new Simplex(n, Vectors.sum(point));
      default:
        double price = multiplier() / unit / n;
        Arrays.setAll(
            gradient,
            j -> price * (point[j] == 0 ? data.random.nextDouble() : Math.signum(point[j])));
        return new L1Ball(n, Vectors.sumAbs(point) * (price == 0 ? 2 : 1));
    }
  }

  private Box box() {
    double[] lower = new double[n];
    double[] upper = new double[n];
    double open = data.chance(0.5) ? 0.3 : 0;
    for (int j = 0; j < n; j++) {
      int side = data.random.nextInt(4);
      double room = units[j] * data.decades(1);
      lower[j] = side == 0 ? point[j] : data.chance(open) ? -Data.INF : point[j] - room;
      upper[j] = side == 1 ? point[j] : data.chance(open) ? Data.INF : point[j] + room;
      gradient[j] = side > 1 ? 0 : (2 * side - 1) * multiplier() / units[j] / n;
    }
    return new Box(lower, upper);
  }

  private Constraint linear(RandomTerms terms, double size) {
    double[][] a = terms.rows(1 + data.random.nextInt(n));
    double[] lower = new double[a.length];
    double[] upper = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      int kind = data.random.nextInt(6);
      double sign = kind == 0 ? -1 : kind == 1 ? 1 : kind == 2 ? data.random.nextGaussian() : 0;
      Vectors.addScaled(sign * multiplier() / a.length, a[i], gradient);
      Vectors.scale(size, a[i]);
      double value = Vectors.dot(a[i], point);
      lower[i] = kind == 0 || kind == 2 ? value : kind == 3 ? value - size : -Data.INF;
      upper[i] = kind == 1 || kind == 2 ? value : kind == 0 ? Data.INF : value + size;
    }
    return data.linear(a, lower, upper);
  }

  private Constraint convex(RandomTerms terms, double size) {
    Term term = terms.sum(2);
    double multiplier = multiplier();
    addSubgradient(term, multiplier);
    Term scaled = new PlacedTerm(term, size, Selection.all(n));
    double room = multiplier == 0 ? size * data.random.nextDouble() : 0;
    return new ConvexConstraint("curved", scaled, scaled.value(point) + room);
  }

  /** The mean gradient at points a hair away, which at a kink lies inside the subdifferential. */
  private void addSubgradient(Term term, double factor) {
    int probes = 1 + data.random.nextInt(8);
    for (int k = 0; k < probes; k++) {
      double[] probe = data.normal(n);
      Arrays.setAll(probe, j -> point[j] + 1e-13 * units[j] * probe[j]);
      term.evaluate(probe, factor / probes, gradient);
    }
  }
}
