package dev.switchback.verify;

import dev.switchback.function.SumTerm;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Separable;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.Program;
import dev.switchback.method.RowId;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.verify.cut.CutEvaluation;
import dev.switchback.verify.cut.CutOracle;
import dev.switchback.verify.cut.WeightedCuts;
import dev.switchback.verify.data.DataProfile;
import dev.switchback.verify.data.MatrixMemo;
import dev.switchback.verify.duality.Multipliers;
import dev.switchback.verify.running.RunningCertificate;
import dev.switchback.verify.running.RunningEvidence;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns points and evidence into claims, on the user's own data. Nothing else assigns OPTIMAL,
 * GUARANTEED, INFEASIBLE, UNBOUNDED or a scope. It keeps the best of what one job's engines have
 * offered, so any evidence is safe to give, and poor evidence loses nothing. It serves one thread.
 */
public final class Verifier {
  private final Program program;
  private final Tolerance tolerance;
  private final DataProfile data;
  private final Allowances allowances;
  private final PointEvaluator evaluator;
  private final Box box;
  private final @Nullable Verifier original;
  private final FeasibleRadius reach;
  private final LowerBounds bounds;
  private final Claims claims;
  private @Nullable Measurement best;

  private @Nullable Multipliers bestMultipliers;
  private @Nullable Multipliers farkasMultipliers;
  private @Nullable WeightedCuts bestCuts;

  /**
   * Of a relaxation: whether it has the original's objective or a minorant, and whether it equals
   * it.
   */
  private boolean minorants;

  private boolean exact;

  public Verifier(Program program, Tolerance tolerance) {
    this(program, tolerance, 0);
  }

  /** For a study, whose reported values may lie so far below the true ones. */
  public Verifier(Program program, Tolerance tolerance, double valueError) {
    this(program, tolerance, valueError, new MatrixMemo());
  }

  /**
   * The same, with what the verifiers of earlier programs found in the matrices that they share.
   */
  public Verifier(Program program, Tolerance tolerance, double valueError, MatrixMemo memo) {
    this(program, tolerance, valueError, memo, null);
  }

  private Verifier(
      Program program,
      Tolerance tolerance,
      double valueError,
      MatrixMemo memo,
      @Nullable Verifier original) {
    this.original = original;
    this.program = program;
    this.tolerance = tolerance;
    data = new DataProfile(program, memo);
    allowances = new Allowances(program, tolerance, data);
    evaluator = new PointEvaluator(program, tolerance, allowances);
    box = Separable.bounds(program.domain());
    reach = FeasibleRadius.of(program);
    bounds = new LowerBounds(program, data, reach);
    claims =
        new Claims(
            new TerminationCriteria(program, tolerance, valueError, allowances, evaluator, bounds),
            data.dependence());
  }

  public Program program() {
    return program;
  }

  public Tolerance tolerance() {
    return tolerance;
  }

  /** The scales and lengths that it judges by. */
  public DataProfile data() {
    return data;
  }

  /** The rows that are proved to conflict, or none. */
  public List<RowId> conflict() {
    return claims.farkas == null ? List.of() : claims.farkas.conflict();
  }

  public Allowances allowances() {
    return allowances;
  }

  /** Evaluates the program at a copy of x, in one pass over the data. It records nothing. */
  public Measurement measure(double[] x) {
    return evaluator.measure(x);
  }

  /**
   * Takes multipliers, in one pass over the data, and assesses the point. With an objective weight
   * of 0 they are a proof of infeasibility.
   */
  public Assessment offer(Measurement point, Multipliers multipliers) {
    DualEvidence evidence = new DualEvidence(program, multipliers);
    double allowed = allowances.gap(point.objective(), point.objectiveMagnitude());
    // An infeasible point may lie below the optimum, so its objective must not cap the bound.
    double ceiling = point.objective() + (point.feasible() ? allowed : Math.abs(point.objective()));
    Minorant minorant = evidence.minorant();
    // A poor point must not replace the ball that proves a better one.
    Measurement aim = best != null && best.feasible() && best.betterThan(point) ? best : point;
    double target =
        TerminationCriteria.target(
            aim.objective(), allowances.gap(aim.objective(), aim.objectiveMagnitude()));
    if (multipliers.objectiveWeight() > 0) {
      boolean improved =
          raiseBounds(minorant, Double.isNaN(ceiling) ? Double.POSITIVE_INFINITY : ceiling, target);
      bestMultipliers = improved || bestMultipliers == null ? multipliers : bestMultipliers;
    } else {
      FarkasCertificate known = claims.farkas;
      refute(minorant, evidence);
      farkasMultipliers =
          Objects.equals(claims.farkas, known) ? farkasMultipliers : evidence.multipliers();
    }
    return assess(point);
  }

  /**
   * Takes weighted cuts. The two values only choose among true bounds.
   *
   * @param ceiling a value above which no bound is needed
   * @param target the bound that would end the run
   * @return for cuts of constraints alone, their sum's least value; otherwise −∞
   */
  public double offer(CutOracle oracle, WeightedCuts cuts, double ceiling, double target) {
    if (!concerns(oracle.program()) || !CutEvidence.admissible(oracle, cuts)) {
      return Double.NEGATIVE_INFINITY;
    }
    CutEvidence evidence = new CutEvidence(oracle, cuts);
    Minorant minorant = evidence.minorant();
    if (minorant.objectiveWeight() > 0) {
      bestCuts = raiseBounds(minorant, ceiling, target) ? cuts : bestCuts;
      return Double.NEGATIVE_INFINITY;
    }
    return refute(minorant, evidence);
  }

  /** Takes a switching method's evidence, in place of any that it gave before. */
  public void offer(RunningEvidence evidence) {
    Program source = evidence.certificate().program();
    // The online method's objective is one round's loss.
    if (evidence.theorem() == RunningEvidence.Theorem.REGRET
        ? constrainsLess(source)
        : concerns(source)) {
      claims.running = evidence;
      RunningCertificate.Refutation sum = evidence.certificate().refutation();
      if (sum != null) {
        claims.farkas =
            FarkasCertificate.normalised(
                    evidence.certificate().conflict(),
                    minimise(Minorant.of(sum)),
                    sum.margin(),
                    true)
                .padded(program.zeroMultipliers());
      }
    }
  }

  /**
   * A verifier of the first so many constraints, without the objective. See {@link
   * #offer(Verifier)}.
   */
  public Verifier ofConstraints(int count, Tolerance asked) {
    Program alone =
        new Program(
            new SumTerm(List.of()), program.constraints().subList(0, count), program.domain());
    return new Verifier(alone, asked, 0, new MatrixMemo(), this);
  }

  /**
   * The same with each tall term replaced by its own minorant at x, whose matrices go to the owner.
   */
  public Verifier ofMinorants(double[] x, Tolerance asked, Consumer<Matrix> owner) {
    Program below = Substitution.of(program, x, (term, at) -> term.relaxation(at, owner));
    Verifier relaxed = new Verifier(below, asked, 0, new MatrixMemo(), this);
    relaxed.minorants = true;
    relaxed.exact =
        Substitution.tallTerms(program).stream().allMatch(term -> term.keptShare() == 1);
    return relaxed;
  }

  /**
   * Takes what has been proved of a relaxation that this verifier built from its own program, and
   * ignores any other. Every feasible point is feasible there, with an objective that is no higher.
   */
  public void offer(Verifier relaxation) {
    if (!this.equals(relaxation.original)) {
      return;
    }
    claims.farkas =
        relaxation.claims.farkas == null
            ? claims.farkas
            : relaxation.claims.farkas.padded(program.zeroMultipliers());
    claims.nearlyDependent |= relaxation.data.dependence().found();
    if (relaxation.minorants) {
      bounds.raiseTo(relaxation.bounds);
    }
    if (relaxation.exact) {
      claims.ray = relaxation.claims.ray == null ? claims.ray : relaxation.claims.ray;
      claims.diverges |= relaxation.claims.diverges;
    }
  }

  private boolean concerns(Program other) {
    return other.equals(program);
  }

  private boolean constrainsLess(Program other) {
    int count = other.constraints().size();
    return other.domain().equals(program.domain())
        && count <= program.constraints().size()
        && other.constraints().equals(program.constraints().subList(0, count));
  }

  /** Takes a point far past the data, and says whether the objective falls there for ever. */
  public boolean offerDivergence(CutOracle oracle, double[] start, CutEvaluation far) {
    boolean found =
        concerns(oracle.program()) && new DivergenceCheck(oracle, data).diverges(start, far);
    if (found) {
      double[] move = new double[start.length];
      Vectors.subtract(far.x(), start, move);
      offerRay(move);
    }
    claims.diverges |= found;
    return found;
  }

  /**
   * Takes a direction along which the objective falls for ever, and says whether it is one.
   * UNBOUNDED also needs a feasible point.
   */
  public boolean offerRay(double[] offered) {
    RayCheck.Ray found = new RayCheck(program, data).check(offered);
    if (found != null && (claims.ray == null || claims.ray.inexact() || found.sublinear())) {
      claims.ray = found;
    }
    return found != null;
  }

  private DomainMinimum minimise(Minorant minorant) {
    return new DomainMinimum(minorant, program.domain(), box, data);
  }

  private boolean raiseBounds(Minorant minorant, double ceiling, double target) {
    return minorant.isFinite() && bounds.offer(minimise(minorant), ceiling, target);
  }

  /** Takes a sum of constraints alone, and returns its least value. */
  private double refute(Minorant minorant, Evidence evidence) {
    if (!minorant.isFinite()) {
      return Double.NEGATIVE_INFINITY;
    }
    DomainMinimum minimum = minimise(minorant);
    FarkasCertificate found = FarkasCertificate.of(minimum, evidence, reach, data, evaluator);
    if (found != null && (claims.farkas == null || found.beyondTolerance())) {
      claims.farkas = found;
    }
    return FarkasCertificate.margin(minimum, reach);
  }

  /**
   * What the evidence so far proves of the point, which is kept if it is the best. Data are read
   * only for an objective near 0.
   */
  public Assessment assess(Measurement point) {
    if (Double.isFinite(point.objective()) && point.betterThan(best)) {
      best = point;
    }
    return claims.assess(point, best != null && best.feasible());
  }

  /** The weighted cuts that last raised a bound, or null. */
  public @Nullable WeightedCuts bestCuts() {
    return bestCuts;
  }

  /**
   * The multipliers that gave the highest bound, for a caller whose subproblem this is; or null.
   */
  public @Nullable Multipliers bestMultipliers() {
    return bestMultipliers;
  }

  /** The multipliers that last proved a conflict, or null. */
  public @Nullable Multipliers farkasMultipliers() {
    return farkasMultipliers;
  }

  /** The ray that has been accepted, or null. */
  public double @Nullable [] ray() {
    return claims.ray == null ? null : claims.ray.direction();
  }

  /** Whether that ray holds to rounding, and so needs no warning. */
  public boolean hasExactRay() {
    return claims.ray != null && !claims.ray.inexact();
  }

  /** The best point that has been assessed, or null. */
  public @Nullable Measurement best() {
    return best;
  }

  /** The bound that holds everywhere, with its rounding as seen from x, or −∞. */
  public double lowerBound(double[] x) {
    return bounds.value(x);
  }

  /** The bound to report beside a point: the one that proves it optimal, or else the widest. */
  public @Nullable Bound bound(Measurement point) {
    return claims.bound(point);
  }

  /** The global bound, or else one within a small radius, or null. */
  public @Nullable Bound widestBound(double[] x) {
    return bounds.widest(x);
  }

  /**
   * Checks the way in which a run ended, at its answer. A claim that the evidence does not bear out
   * becomes NUMERICAL_ERROR, and any other status passes. It records nothing.
   *
   * @param asked null for a study that goes on
   */
  public Verdict conclude(Measurement point, @Nullable Status asked) {
    return claims.conclude(point, asked);
  }
}
