package dev.switchback.method.splitting;

import dev.switchback.cone.TriangleCone;
import dev.switchback.function.structure.Cone;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.Segment;
import dev.switchback.method.interior.cones.Pair;
import dev.switchback.method.interior.cones.ProductCone;
import dev.switchback.method.interior.kkt.KktSolver;
import dev.switchback.method.interior.kkt.KktVector;
import dev.switchback.method.interior.kkt.Sides;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Douglas–Rachford splitting of a scaled conic program into its cones and the rest. From v = s −
 * z/ρ, one step finds
 *
 * <pre>
 * s = Π(v + δ·e/ρ),   [P Aᵀ; A −1/ρ]·(x, z) = (−c, b − 2s + v),   v ← v + α·(b − Ax − s).
 * </pre>
 *
 * <p>So Px + Aᵀz + c = 0 holds to rounding at every step, as a proof needs, while z only nears its
 * cone. The margin δ makes it near a point δ·e inside, so that it gets there. The matrices of s
 * keep a like margin, so that those of the answer have no negative eigenvalue.
 */
final class Splitting implements AutoCloseable {
  /** α. */
  private static final double RELAXATION = 1.6;

  /** A proximal term on x, for columns that nothing else determines. */
  private static final double PROXIMAL = 1e-9;

  /** An equality's ρ is so many times the others'. */
  private static final double EQUALITY = 1e3;

  /** A segment's ρ stays within this factor of the whole program's. */
  private static final double SPREAD = 10;

  /** The weights are changed, at the price of a factorisation, if one is off by this factor. */
  private static final double OFF = 2;

  /** An accelerated step is taken back if it raises the residual by this factor. */
  private static final double SAFEGUARD = 2;

  private static final double ROUNDING = 1e-15;

  /** x and z of the last step. */
  final KktVector point;

  private final ConicProgram program;
  private final Map<Integer, Double> barriers;
  private final ProductCone metric;
  private final KktSolver kkt;
  private final Anderson anderson;
  private final KktVector right;

  /** e, inside the dual cone. */
  private final double[] centre;

  /** I on the rows of each matrix that has no barrier, and 0 elsewhere. */
  private final double[] identities;

  /** √ρ by row. The state and its residual are kept times this, as the step contracts that norm. */
  private final double[] roots;

  private final double[] state;
  private final double[] residual;
  private final double[] slacks;
  private double margin;
  private double inset;
  private double residualNorm = Double.POSITIVE_INFINITY;
  private boolean accelerated;

  /**
   * @param barriers by a matrix's first row, the w of a further −w·log det S in the objective
   */
  Splitting(ConicProgram program, Map<Integer, Double> barriers, Allowance allowance) {
    this.program = program;
    this.barriers = barriers;
    int m = program.rows();
    allowance.take(2L * Anderson.MEMORY * Double.BYTES * m, 0);
    Pair centres = new Pair(new double[m], new double[m]);
    new ProductCone(program.segments(), m).centre(centres);
    centre = centres.z();
    metric = new ProductCone(List.of(new Segment(0, m, Cone.NON_NEGATIVE)), m);
    anderson = new Anderson(m);
    point = KktVector.zeros(program);
    right = KktVector.zeros(program);
    roots = new double[m];
    state = new double[m];
    residual = new double[m];
    slacks = new double[m];
    identities = new double[m];
    for (Segment segment : program.segments()) {
      int size = segment.cone().size();
      for (int at = segment.from(); at < segment.to(); at += size) {
        if (segment.cone() instanceof TriangleCone && !barriers.containsKey(at)) {
          System.arraycopy(centre, at, identities, at, size);
        }
      }
      Arrays.fill(
          roots, segment.from(), segment.to(), segment.equality() ? Math.sqrt(EQUALITY) : 1);
    }
    kkt = new KktSolver(program, metric, allowance);
  }

  /** Factors, and starts from the slacks of x. */
  void start(double[] x) {
    factor();
    Vectors.copy(x, point.x());
    program.addProduct(x, state);
    Arrays.setAll(state, i -> roots[i] * (program.b()[i] - state[i]));
  }

  private void factor() {
    double[] weights = Arrays.stream(roots).map(root -> root * root).toArray();
    metric.scale(new Pair(Vectors.filled(roots.length, 1), weights), 1);
    kkt.factor(new Sides(PROXIMAL, 0));
  }

  void step() {
    double before = residualNorm;
    evaluate();
    if (accelerated && !(residualNorm <= SAFEGUARD * before)) {
      anderson.retreat(state);
      evaluate();
    }
    accelerated = anderson.advance(state, residual);
  }

  /** A step without acceleration. Returns how it changed x and z. */
  KktVector plainStep() {
    anderson.forget();
    accelerated = false;
    step();
    KktVector change = KktVector.zeros(program);
    change.set(-1, point);
    anderson.forget();
    step();
    change.add(1, point);
    return change;
  }

  private void evaluate() {
    for (int i = 0; i < state.length; i++) {
      slacks[i] = (state[i] + margin * centre[i] / roots[i]) / roots[i] - inset * identities[i];
    }
    program.segments().forEach(this::project);
    Vectors.addScaled(inset, identities, slacks);
    for (int i = 0; i < state.length; i++) {
      right.z()[i] = program.b()[i] - 2 * slacks[i] + state[i] / roots[i];
    }
    for (int j = 0; j < program.columns(); j++) {
      right.x()[j] = PROXIMAL * point.x()[j] - program.c()[j];
    }
    kkt.solve(right, point);
    for (int i = 0; i < state.length; i++) {
      residual[i] = RELAXATION * (roots[i] * slacks[i] - state[i] - point.z()[i] / roots[i]);
    }
    residualNorm = Vectors.norm(residual);
  }

  private void project(Segment segment) {
    Projection projection = Projection.onto(segment.cone());
    int size = segment.cone().size();
    for (int at = segment.from(); at < segment.to(); at += size) {
      Double weight = segment.inequality() || segment.equality() ? null : barriers.get(at);
      if (weight == null) {
        projection.apply(slacks, at);
      } else {
        double share = weight / (roots[at] * roots[at]);
        Projection.ontoMatrices(Symmetric.triangleOrder(size), share, slacks, at);
      }
    }
  }

  /** The last step's length. */
  double length() {
    return residualNorm;
  }

  /** The step's length as a share of the point's. */
  double error() {
    return residualNorm == 0 ? 0 : residualNorm / Vectors.norm(state);
  }

  /** Sets the margins so that each costs about this much: δ·⟨e,s⟩, and likewise for the slacks. */
  void spend(double gap) {
    margin = gap / Math.max(Vectors.dot(centre, slacks), 1);
    inset = gap / Math.max(Vectors.dot(identities, point.z()), 1);
  }

  /** The last step's x and z, solved to rounding and without the proximal term. */
  KktVector exact() {
    KktVector exact = KktVector.zeros(program);
    exact.set(1, point);
    Arrays.setAll(right.x(), j -> -program.c()[j]);
    Sides sizes = point.norms();
    kkt.refine(
        right, exact, new Sides(ROUNDING * (1 + sizes.rows()), ROUNDING * (1 + sizes.columns())));
    return exact;
  }

  /** Moves each segment's ρ to ‖z‖/‖s‖, at which the two count alike in v. It is a heuristic. */
  void balance() {
    List<Segment> segments = program.segments();
    double[] ofSlacks = new double[segments.size()];
    double[] ofMultipliers = new double[segments.size()];
    for (int k = 0; k < ofSlacks.length; k++) {
      Segment segment = segments.get(k);
      for (int i = segment.from(); i < segment.to() && !segment.equality(); i++) {
        ofSlacks[k] += slacks[i] * slacks[i];
        ofMultipliers[k] += point.z()[i] * point.z()[i];
      }
    }
    double whole = Math.sqrt(Vectors.sum(ofMultipliers) / Vectors.sum(ofSlacks));
    whole = Double.isNaN(whole) ? 1 : Math.max(1e-4, Math.min(1e4, whole));
    double[] wanted = new double[ofSlacks.length];
    boolean off = false;
    for (int k = 0; k < wanted.length; k++) {
      double own = Math.sqrt(ofMultipliers[k] / ofSlacks[k]);
      wanted[k] =
          segments.get(k).equality()
              ? EQUALITY * whole
              : Double.isNaN(own) ? whole : Math.max(whole / SPREAD, Math.min(whole * SPREAD, own));
      double ratio = wanted[k] / Math.pow(roots[segments.get(k).from()], 2);
      off |= ratio > OFF || ratio < 1 / OFF;
    }
    if (off) {
      for (int k = 0; k < wanted.length; k++) {
        Arrays.fill(roots, segments.get(k).from(), segments.get(k).to(), Math.sqrt(wanted[k]));
      }
      Arrays.setAll(state, i -> roots[i] * slacks[i] - point.z()[i] / roots[i]);
      anderson.forget();
      accelerated = false;
      factor();
    }
  }

  @Override
  public void close() {
    kkt.close();
  }
}
