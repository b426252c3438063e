package dev.switchback.method.separable;

import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.Segment;
import dev.switchback.method.conic.form.SeparablePart;
import dev.switchback.method.interior.Regularisation;
import dev.switchback.method.interior.cones.Pair;
import dev.switchback.method.interior.cones.ProductCone;
import dev.switchback.method.interior.cones.SecondOrderRules;
import dev.switchback.method.interior.kkt.KktSolver;
import dev.switchback.method.interior.kkt.KktVector;
import dev.switchback.method.interior.kkt.Sides;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Mehrotra's and Gondzio's steps on a scaled conic program with bounds and curves. Those only add
 * to P's diagonal, so the KKT matrix has neither rows nor columns for them.
 */
final class CentralPath implements AutoCloseable {
  private static final double STEP_SHARE = 0.99;
  private static final double REGULARISATION = 1e-10;

  /** Gondzio's corrector aims at a step this much longer, and must win a tenth of that. */
  private static final double LONGER = 0.3;

  /** A predictor this short gives a second-order term that misleads. */
  private static final double SHORT_STEP = 0.1;

  /** A solve may miss by this share of the residual that it is to remove. */
  private static final double ACCURACY = 1e-2;

  private static final double CONES_SHARE = 0.1;
  private static final int RETRIES = 3;
  private static final double ROUNDING = 1e-15;

  private final ConicProgram program;
  private final Bounds bounds;
  private final List<Slopes> curves;
  private final ProductCone cones;
  private final KktSolver kkt;
  private final int degree;
  private final int correctors;

  /** P's diagonal with the curvature of the bounds and curves, as the solver reads it. */
  private final double[] diagonal;

  private final KktVector point;
  private final Pair pair;

  /** Minus the Lagrangian's gradient, and b − Ax − s. */
  private final KktVector residual;

  private final KktVector right;
  private Step step;
  private Step trial;
  private Regularisation regularisation = new Regularisation(new Sides(0, 0));
  private Sides residuals = new Sides(0, 0);
  private Sides rounding = residuals;
  private Sides tolerance = residuals;
  private boolean refining;
  private double quadratic;
  private double products;
  private double misses;

  /** The share of the first residuals that is left. */
  private double infeasibility = 1;

  /** A direction, and the shifts of the complementarity equations that it was found for. */
  private final class Step {
    final KktVector change = KktVector.zeros(program);
    final Pair inCones = new Pair(new double[program.rows()], change.z());
    final Pair inBounds = Pair.zeros(bounds.count());
    final double[] coneShift = new double[program.rows()];
    final double[] boundShift = new double[bounds.count()];
    double length;
  }

  CentralPath(ConicProgram program, Bounds bounds, List<Slopes> curves, Allowance allowance) {
    this.program = program;
    this.bounds = bounds;
    this.curves = curves;
    point = KktVector.zeros(program);
    pair = new Pair(new double[program.rows()], point.z());
    residual = KktVector.zeros(program);
    right = KktVector.zeros(program);
    step = new Step();
    trial = new Step();
    diagonal = program.diagonal().clone();
    bounds.addSquares(diagonal, right.x());
    curves.forEach(curve -> curve.addSquares(diagonal, right.x()));
    cones = new ProductCone(program.segments(), program.rows(), rules());
    kkt = new KktSolver(program.withDiagonal(diagonal), cones, allowance);
    degree = cones.degree() + bounds.count();
    correctors = factorSeconds() > 2 * solveSeconds() ? 2 : 1;
  }

  /**
   * A few cones among many inequalities would have so little of the gap that the point would creep
   * along their curved edge. So they are weighted to hold a share of it.
   */
  private SecondOrderRules rules() {
    double linear = bounds.count();
    int curved = 0;
    for (Segment segment : program.segments()) {
      int count = (segment.to() - segment.from()) / segment.cone().size();
      linear += segment.inequality() ? count : 0;
      curved += segment.cone().size() > 1 ? count : 0;
    }
    int weight = (int) Math.max(1, CONES_SHARE * linear / Math.max(1, curved));
    return new SecondOrderRules(SeparablePart.SMALL_CONE, weight);
  }

  double factorSeconds() {
    return Machine.FLOP * kkt.denseFlops();
  }

  private double solveSeconds() {
    return 2 * Machine.SPARSE_ENTRY * kkt.solveEntries();
  }

  /** Mehrotra's start: least-squares slacks and multipliers, moved well inside their cones. */
  void start() {
    cones.centre(pair);
    double[] centre = pair.s().clone();
    cones.scale(pair, 1);
    kkt.factor(new Sides(100 * REGULARISATION, 100 * REGULARISATION));
    Vectors.copy(program.b(), right.z());
    kkt.solve(right, point);
    cones.multiply(point.z(), pair.s());
    Vectors.scale(-1, pair.s());
    bounds.findSlacks(point.x());
    double primal = margin(pair.s(), bounds.pair.s(), point.x());
    Vectors.addScaled(primal, centre, pair.s());
    bounds.enter(point.x(), primal);
    curves.forEach(curve -> curve.start(point.x(), primal));
    Arrays.fill(point.z(), 0);
    findResidual();
    Arrays.fill(residual.z(), 0);
    kkt.solve(residual, step.change);
    Vectors.copy(step.change.z(), point.z());
    double[] z = bounds.pair.z();
    bounds.findChanges(-1, step.change.x(), z);
    double dual = margin(point.z(), z, residual.x());
    Vectors.addScaled(dual, centre, point.z());
    Arrays.setAll(z, k -> z[k] + dual);
    regularisation =
        new Regularisation(
            new Sides(REGULARISATION * dual / primal, REGULARISATION * primal / dual));
    measure();
  }

  /** How far to move slacks or multipliers inwards. The last vector gives a size if they are 0. */
  private double margin(double[] ofCones, double[] ofBounds, double[] other) {
    double least = Math.min(cones.margin(ofCones), Arrays.stream(ofBounds).min().orElse(0));
    double mean = (Vectors.sumAbs(ofCones) + Vectors.sumAbs(ofBounds)) / Math.max(1, degree);
    double size = Math.max(mean, 1e-2 * Vectors.sumAbs(other) / other.length);
    return Math.max(0, -1.5 * least) + (size > 0 ? size : 1) / 2;
  }

  private void findResidual() {
    program.multiplyQuadratic(point.x(), residual.x());
    quadratic = Vectors.dot(point.x(), residual.x());
    Vectors.addScaled(1, program.c(), residual.x());
    program.addTransposedProduct(point.z(), residual.x());
    bounds.addGradient(residual.x());
    curves.forEach(curve -> curve.addGradient(residual.x()));
    Vectors.subtract(pair.s(), program.b(), residual.z());
    program.addProduct(point.x(), residual.z());
    Vectors.scale(-1, residual.x());
    Vectors.scale(-1, residual.z());
  }

  private void measure() {
    findResidual();
    products = Vectors.dot(pair.s(), pair.z()) + Vectors.dot(bounds.pair.s(), bounds.pair.z());
    residuals = residual.norms();
    Sides sizes = point.norms();
    double primal = sizes.columns() + Vectors.norm(program.b()) + Double.MIN_NORMAL;
    double dual = sizes.rows() + Vectors.norm(bounds.pair.z()) + quadratic / primal + 1e-100;
    rounding = new Sides(ROUNDING * dual, ROUNDING * primal);
    tolerance =
        new Sides(
            rounding.columns() + ACCURACY * Math.max(residuals.columns(), gap() / primal),
            rounding.rows() + ACCURACY * Math.max(residuals.rows(), ACCURACY * gap() / dual));
  }

  /** About the duality gap, but for the residuals. The curves' part is of the last step's start. */
  double gap() {
    return products + misses;
  }

  double infeasibility() {
    return infeasibility;
  }

  double objective() {
    return quadratic / 2
        + Vectors.dot(program.c(), point.x())
        + curves.stream().mapToDouble(curve -> curve.value(point.x())).sum();
  }

  double[] x() {
    return point.x();
  }

  /** Takes one step. Returns false if none can be found. */
  boolean advance() {
    double mu = products / Math.max(1, degree);
    if (!cones.scale(pair, mu)) {
      return false;
    }
    misses = curves.stream().mapToDouble(curve -> curve.linearise(point.x())).sum();
    Vectors.copy(program.diagonal(), diagonal);
    bounds.addCurvature(diagonal);
    curves.forEach(curve -> curve.addCurvature(diagonal));
    double target = findStep(mu);
    for (int k = 0; regularisation.adapt() && k < RETRIES; k++) {
      target = findStep(mu);
    }
    for (int k = 0; k < correctors && step.length < 0.9 && degree > 0; k++) {
      if (!recentre(target)) {
        break;
      }
    }
    return move();
  }

  /** Factors, predicts and corrects. Returns the μ that the step aims at. */
  private double findStep(double mu) {
    kkt.factor(regularisation.value());
    regularisation.forget();
    Vectors.copy(pair.s(), trial.coneShift);
    Vectors.copy(bounds.pair.s(), trial.boundShift);
    curves.forEach(Slopes::straighten);
    solve(trial);
    double sum = Math.max(products, Double.MIN_NORMAL);
    double share = productsAfter(trial) / sum;
    // While the curves' lines miss, a smaller μ would jam the point against its bounds.
    double target = mu * Math.min(1, Math.max(share * share * share, 0.1 * misses / sum));
    correct(target);
    if (!(step.length > SHORT_STEP)) {
      target = Math.max(target, mu / 2);
      trial.change.set(0, trial.change);
      Arrays.fill(trial.inBounds.s(), 0);
      refining = true;
      correct(target);
    }
    return target;
  }

  private double productsAfter(Step next) {
    double length = Math.min(1, next.length);
    double second =
        Vectors.dot(next.inCones.s(), next.inCones.z())
            + Vectors.dot(next.inBounds.s(), next.inBounds.z());
    return Math.max(0, (1 - length) * products + length * length * second);
  }

  private void solve(Step next) {
    right.set(1, residual);
    Vectors.addScaled(1, next.coneShift, right.z());
    bounds.aim(next.boundShift, right.x());
    curves.forEach(curve -> curve.aim(right.x()));
    kkt.solve(right, next.change);
    if (refining) {
      regularisation.observe(kkt.refine(right, next.change, tolerance));
    }
    double[] ds = next.inCones.s();
    cones.multiply(next.change.z(), ds);
    Vectors.addScaled(1, next.coneShift, ds);
    Vectors.scale(-1, ds);
    bounds.follow(next.change.x(), next.boundShift, next.inBounds);
    double length = cones.stepLength(pair, next.inCones, 1 / STEP_SHARE);
    length = bounds.cone.stepLength(bounds.pair, next.inBounds, length);
    for (Slopes curve : curves) {
      length = curve.stepLength(next.change.x(), length);
    }
    next.length = length;
  }

  /** Mehrotra's corrector, with the predictor in {@code trial}. */
  private void correct(double target) {
    cones.correct(pair, trial.inCones, target, step.coneShift);
    bounds.cone.correct(bounds.pair, trial.inBounds, target, step.boundShift);
    curves.forEach(curve -> curve.bend(trial.change.x(), Math.min(1, trial.length)));
    solve(step);
  }

  /** Gondzio's corrector. Returns whether it lengthened the step enough to try another. */
  private boolean recentre(double target) {
    double aim = Math.min(1, step.length + LONGER);
    Vectors.copy(step.coneShift, trial.coneShift);
    Vectors.copy(step.boundShift, trial.boundShift);
    cones.recentre(pair, step.inCones, aim, target, trial.coneShift);
    bounds.cone.recentre(bounds.pair, step.inBounds, aim, target, trial.boundShift);
    solve(trial);
    double gain = trial.length - step.length;
    if (gain > 0) {
      Step longer = trial;
      trial = step;
      step = longer;
    }
    return gain > LONGER / 10;
  }

  private boolean move() {
    double length = Math.min(1, STEP_SHARE * step.length);
    if (!(length > 0 && Vectors.isFinite(step.change.x()))) {
      return false;
    }
    Sides before = residuals;
    point.add(length, step.change);
    Vectors.addScaled(length, step.inCones.s(), pair.s());
    Vectors.addScaled(length, step.inBounds.s(), bounds.pair.s());
    Vectors.addScaled(length, step.inBounds.z(), bounds.pair.z());
    curves.forEach(curve -> curve.move(length, step.change.x()));
    infeasibility *= 1 - length;
    measure();
    refining |=
        residuals.columns() > (1 - length) * before.columns() + 30 * tolerance.columns()
            || residuals.rows() > (1 - length) * before.rows() + 30 * tolerance.rows();
    return true;
  }

  /**
   * The point moved so that its residuals vanish up to rounding, with the curves' multipliers
   * apart. The move is least in the last factor's metric, so it falls on what is far from its
   * bounds.
   */
  Answer answer() {
    KktVector move = KktVector.zeros(program);
    kkt.solve(residual, move);
    kkt.refine(residual, move, rounding);
    double[] slopes =
        curves.stream().flatMapToDouble(c -> DoubleStream.of(c.multipliers(move.x()))).toArray();
    move.add(1, point);
    return new Answer(move, slopes);
  }

  record Answer(KktVector point, double[] slopes) {}

  @Override
  public void close() {
    kkt.close();
  }
}
