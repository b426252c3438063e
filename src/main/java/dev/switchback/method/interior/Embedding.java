package dev.switchback.method.interior;

import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.interior.cones.Pair;
import dev.switchback.method.interior.cones.ProductCone;
import dev.switchback.method.interior.cones.SemidefiniteBlock;
import dev.switchback.method.interior.kkt.KktSolver;
import dev.switchback.method.interior.kkt.KktVector;
import dev.switchback.method.interior.kkt.Sides;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The homogeneous embedding of Goulart and Chen (2024), followed by predictor and corrector steps:
 *
 * <pre>
 * Px + Aᵀz + cτ = 0,   Ax + s − bτ = 0,   ⟨c,x⟩ + ⟨b,z⟩ + xᵀPx/τ + κ = 0.
 * </pre>
 *
 * <p>With τ &gt; 0, (x, z)/τ is optimal. With κ &gt; 0, z proves infeasibility or x is a ray.
 */
final class Embedding implements AutoCloseable {
  /** The share of the way to the boundary that a step goes. */
  private static final double STEP_SHARE = 0.99;

  /** A step's residual may be this share of the embedding's. */
  static final double ACCURACY = 1e-2;

  /** Solves are refined once a step misses its predicted residual by so many tolerances. */
  private static final double MISS = 30;

  /** Gondzio's corrector aims at a step this much longer, and must win a tenth of that. */
  private static final double LONGER = 0.3;

  /** A factorisation is dear if it costs so many solves. */
  private static final double DEAR_FACTOR = 10;

  private static final double SHORT_STEP = 0.1;
  private static final int RETRIES = 3;
  private static final double ROUNDING = 1e-15;

  private final ConicProgram program;
  private final ProductCone cones;
  private final @Nullable Orthant orthant;
  private final KktSolver kkt;
  private final int degree;
  private final int correctors;
  final Regularisation regularisation;
  private final double solvesPerFactor;

  final KktVector point;
  private final Pair pair;
  double tau = 1;
  double kappa = 1;
  double mu;
  double stepLength;

  /** (−Px − Aᵀz − cτ, bτ − Ax − s). */
  final KktVector residual;

  /** xᵀPx, ⟨c,x⟩ and ⟨b,z⟩. */
  double quadratic;

  double cost;
  double dualCost;

  /** How a step changes with Δτ/τ, beside the point itself. */
  private final KktVector response;

  /** With the columns' residual, the linear form of (Δx, Δz) in the equation for Δτ. */
  private final double[] tauRow;

  private double tauPivot;
  private final KktVector right;
  private Step step;
  private Step trial;
  double residualNorm;

  /** The length of the whole point. Any multiple of it is the same point of the embedding. */
  double size;

  private Sides residuals = new Sides(0, 0);
  private Sides rounding = residuals;
  private Sides tolerance = residuals;

  boolean refining;

  Embedding(ConicProgram program, double regularisation, Allowance allowance) {
    this.regularisation = new Regularisation(regularisation);
    this.program = program;
    cones = new ProductCone(program.segments(), program.rows());
    kkt = new KktSolver(program, cones, allowance);
    degree = cones.degree();
    // BLAS does about twenty operations in the time that a solve spends on one sparse entry.
    solvesPerFactor = kkt.denseFlops() / 20 / (4 * kkt.solveEntries());
    point = KktVector.zeros(program);
    pair = new Pair(new double[program.rows()], point.z());
    orthant = Orthant.of(program, pair);
    correctors =
        solvesPerFactor > DEAR_FACTOR ? 3 : solvesPerFactor > (orthant == null ? 2 : 0.5) ? 2 : 1;
    residual = KktVector.zeros(program);
    response = KktVector.zeros(program);
    right = KktVector.zeros(program);
    tauRow = new double[program.rows()];
    step = new Step(program);
    trial = new Step(program);
  }

  /** The time of a typical run, now that the factor's size is known. */
  double expectedSeconds() {
    return InteriorCost.STEPS
        * (Machine.FLOP * kkt.denseFlops()
            + InteriorCost.PRODUCTS * Machine.SPARSE_ENTRY * kkt.solveEntries());
  }

  /** ⟨s,z⟩. */
  double complementarity() {
    return Vectors.dot(pair.s(), pair.z());
  }

  /** Starts at the cones' centres, or from a least-squares point moved inside them. */
  void start(boolean leastSquares) {
    cones.centre(pair);
    if (leastSquares && cones.symmetric() && degree > 0) {
      StartingPoint.find(program, cones, kkt, point, pair.s());
      kappa = complementarity() / degree;
    }
    measure();
  }

  private void measure() {
    program.multiplyQuadratic(point.x(), residual.x());
    quadratic = Vectors.dot(point.x(), residual.x());
    cost = Vectors.dot(program.c(), point.x());
    dualCost = Vectors.dot(program.b(), point.z());
    program.addTransposedProduct(point.z(), residual.x());
    Vectors.addScaled(tau, program.c(), residual.x());
    Vectors.copy(pair.s(), residual.z());
    program.addProduct(point.x(), residual.z());
    Vectors.addScaled(-tau, program.b(), residual.z());
    Vectors.scale(-1, residual.x());
    Vectors.scale(-1, residual.z());
    double gap = complementarity() + tau * kappa;
    mu = gap / (degree + 1);
    residuals = residual.norms();
    residualNorm = Math.hypot(residuals.columns(), residuals.rows());
    Sides sizes = point.norms();
    size = sizes.columns() + sizes.rows() + tau + kappa;
    double primal = sizes.columns() + tau;
    double dual = sizes.rows() + tau;
    rounding = new Sides(ROUNDING * (dual + Math.abs(quadratic) / primal), ROUNDING * primal);
    tolerance =
        new Sides(
            allowed(residuals.columns(), gap / primal, rounding.columns()),
            allowed(residuals.rows(), gap / dual, rounding.rows()));
  }

  /**
   * The error allowed in one part of a solve. It may pass that part's own residual only while it is
   * too small to show in the gap.
   */
  private double allowed(double own, double unseen, double floor) {
    return Math.max(floor, ACCURACY * Math.max(own, Math.min(residualNorm, unseen)));
  }

  /** Takes one step. Returns false, and stays where it was, if no step can be found. */
  boolean advance() {
    if (!cones.scale(pair, mu)) {
      return false;
    }
    double centring = findStep();
    for (int k = 0; regularisation.adapt() && k < RETRIES; k++) {
      centring = findStep();
    }
    for (int k = 0; k < correctors && step.length() < 0.9; k++) {
      if (!recentre(centring)) {
        break;
      }
    }
    return move(centring);
  }

  /** Factors, predicts and corrects. Returns the share of μ that the step aims at. */
  private double findStep() {
    kkt.factor(regularisation.value());
    regularisation.forget();
    findResponse();
    Vectors.copy(pair.s(), trial.shift);
    trial.tauShift = tau * kappa;
    solve(trial, 1);
    double centring = Math.pow(trial.gapLeft(pair), 3);
    if (orthant != null && trial.merit() < 0.5) {
      // The second-order term is that of a full step, and so overstates a short one's.
      Vectors.scale(2 * trial.merit(), trial.pair.s());
      trial.tau *= 2 * trial.merit();
    }
    correct(centring);
    if (!(step.length() > SHORT_STEP)) {
      // The predictor's second-order term misleads where its own step is short.
      Arrays.fill(trial.pair.s(), 0);
      Arrays.fill(trial.pair.z(), 0);
      trial.tau = 0;
      centring = Math.max(centring, 0.5);
      refining = true;
      correct(centring);
    }
    return centring;
  }

  /**
   * The usual solve for (−c, b) is large, and its answer nearly the point over τ. Solving for the
   * difference keeps every right side as small as the residuals.
   */
  private void findResponse() {
    double[] scaled = tauRow;
    kkt.multiplyScaling(point.z(), scaled);
    for (SemidefiniteBlock block : kkt.eliminated()) {
      // Nesterov and Todd's H maps z to s.
      System.arraycopy(pair.s(), block.from(), scaled, block.from(), block.to() - block.from());
    }
    double curvature = Vectors.dot(point.z(), scaled);
    Vectors.copy(residual.x(), right.x());
    double[] s = pair.s();
    for (int i = 0; i < s.length; i++) {
      right.z()[i] = s[i] + scaled[i] + residual.z()[i];
      tauRow[i] = s[i] - scaled[i] + residual.z()[i];
    }
    solveAccurately(response);
    tauPivot = tau * kappa + Math.max(0, curvature - tauForm(response));
  }

  private double tauForm(KktVector change) {
    return Vectors.dot(tauRow, change.z()) - Vectors.dot(residual.x(), change.x());
  }

  private void solveAccurately(KktVector answer) {
    kkt.solve(right, answer);
    if (refining) {
      regularisation.observe(kkt.refine(right, answer, tolerance));
    }
  }

  /** The direction for its shifts that removes the given share of the residuals. */
  private void solve(Step next, double share) {
    right.set(share, residual);
    Vectors.addScaled(1, next.shift, right.z());
    solveAccurately(next.change);
    double excess = share * mu * (degree + 1) - next.tauShift - Vectors.dot(point.z(), next.shift);
    double growth = (excess + tauForm(next.change)) / tauPivot;
    next.change.add(growth, point);
    next.change.add(growth, response);
    double[] ds = next.pair.s();
    kkt.multiplyScaling(next.change.z(), ds);
    for (int i = 0; i < ds.length; i++) {
      ds[i] = -ds[i] - next.shift[i];
    }
    next.tau = growth * tau;
    findEliminatedSlacks(next, share);
    next.kappa = -next.tauShift / tau - growth * kappa;
    double most = longest(next.tau, next.kappa);
    if (orthant != null && Double.isFinite(growth)) {
      orthant.measure(next, next, 1, most);
    } else {
      next.primal = Double.isFinite(growth) ? cones.stepLength(pair, next.pair, most) : 0;
      next.dual = next.primal;
    }
  }

  /** The longest step that these changes of τ and κ allow, up to a little over 1. */
  private double longest(double tauChange, double kappaChange) {
    return 1 / Math.max(STEP_SHARE, Math.max(-tauChange / tau, -kappaChange / kappa));
  }

  /** An eliminated matrix takes its Δs from A·Δx + Δs − b·Δτ = share·residual. */
  private void findEliminatedSlacks(Step next, double share) {
    if (kkt.eliminated().isEmpty()) {
      return;
    }
    double[] product = right.z();
    Arrays.fill(product, 0);
    program.addProduct(next.change.x(), product);
    double[] ds = next.pair.s();
    for (SemidefiniteBlock block : kkt.eliminated()) {
      for (int i = block.from(), end = block.to(); i < end; i++) {
        ds[i] = share * residual.z()[i] + next.tau * program.b()[i] - product[i];
      }
    }
  }

  /** Mehrotra's corrector, with the predictor in {@code trial}. */
  private void correct(double centring) {
    cones.correct(pair, trial.pair, centring * mu, step.shift);
    step.tauShift = tau * kappa + trial.tau * trial.kappa - centring * mu;
    solve(step, 1 - centring);
  }

  /** Gondzio's corrector. Returns whether it lengthened the step enough to try another. */
  private boolean recentre(double centring) {
    double aim = Math.min(1, step.dual + LONGER);
    Pair aimed = step.pair;
    if (step.primal != step.dual) {
      aimed = new Pair(trial.pair.s(), step.pair.z());
      Vectors.copy(step.pair.s(), aimed.s());
      Vectors.scale(Math.min(1, step.primal + LONGER) / aim, aimed.s());
    }
    Vectors.copy(step.shift, trial.shift);
    trial.tauShift = step.tauShift;
    cones.recentre(pair, aimed, aim, centring * mu, trial.shift);
    solve(trial, 1 - centring);
    if (orthant != null && trial.length() > 0) {
      orthant.weigh(trial, step, this::longest);
    }
    double gain = trial.merit() - step.merit();
    if (gain > 0) {
      Step longer = trial;
      trial = step;
      step = longer;
    }
    return gain > LONGER / 10;
  }

  private boolean move(double centring) {
    stepLength = Math.min(1, STEP_SHARE * step.length());
    if (!(stepLength > 0 && Vectors.isFinite(step.change.x()))) {
      return false;
    }
    double kept = 1 - stepLength * (1 - centring);
    Sides before = residuals;
    point.add(stepLength, step.change);
    Vectors.addScaled(stepLength, step.pair.s(), pair.s());
    tau += stepLength * step.tau;
    kappa += stepLength * step.kappa;
    if (step.primal > step.dual) {
      goFurther(step.primal, point.x(), step.change.x());
      goFurther(step.primal, pair.s(), step.pair.s());
    } else if (step.dual > step.primal) {
      goFurther(step.dual, point.z(), step.change.z());
    }
    measure();
    refining |=
        residuals.columns() > kept * before.columns() + MISS * tolerance.columns()
            || residuals.rows() > kept * before.rows() + MISS * tolerance.rows();
    return true;
  }

  /** One side goes on to its own length and τ, and is scaled back to the other's τ. */
  private void goFurther(double length, double[] values, double[] change) {
    double more = Math.min(1, STEP_SHARE * length) - stepLength;
    Vectors.addScaled(more, change, values);
    Vectors.scale(tau / (tau + more * step.tau), values);
  }

  /** x/τ at the full length of the last step. */
  double[] extrapolated() {
    double taken = Math.min(1, STEP_SHARE * step.primal);
    double own = tau + (taken - stepLength) * step.tau;
    double[] x = point.x().clone();
    Vectors.scale(own / tau, x);
    Vectors.addScaled(1 - taken, step.change.x(), x);
    Vectors.scale(1 / (own + (1 - taken) * step.tau), x);
    return x;
  }

  /** Whether the program is linear and sparse, but its factor fills in. */
  boolean fillsIn() {
    return orthant != null
        && orthant.separate()
        && program.denseRows().isEmpty()
        && solvesPerFactor > DEAR_FACTOR;
  }

  /** Whether a factorisation costs so much that a few more solves hardly count. */
  boolean factorDominates() {
    return solvesPerFactor > 30;
  }

  boolean hasMatrices() {
    return !cones.matrices().isEmpty();
  }

  /** Valid until the next step. */
  Projections projections() {
    return new Projections(this, program, cones, kkt, pair.s(), rounding);
  }

  @Override
  public void close() {
    kkt.close();
  }
}
