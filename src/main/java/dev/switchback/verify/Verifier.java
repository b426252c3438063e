package dev.switchback.verify;

import dev.switchback.geometry.Box;
import dev.switchback.geometry.Separable;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Bound;
import dev.switchback.method.Program;
import dev.switchback.method.RowId;
import dev.switchback.method.Status;
import dev.switchback.method.Tape;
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
  private final FeasibleReach reach;
  private final LowerBounds bounds;
  private final TerminationCriteria criteria;
  private @Nullable Measurement best;
  private @Nullable FarkasCertificate farkas;
  private @Nullable Multipliers bestMultipliers;
  private @Nullable Multipliers farkasMultipliers;
  private double @Nullable [] direction;
  private boolean ray;
  private boolean endless;
  private @Nullable RunningEvidence running;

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
    this.program = program;
    this.tolerance = tolerance;
    data = new DataProfile(program, memo);
    allowances = new Allowances(program, tolerance, data);
    evaluator = new PointEvaluator(program, tolerance, allowances);
    box = Separable.bounds(program.domain());
    reach = FeasibleReach.of(program);
    bounds = new LowerBounds(program, data, reach);
    criteria =
        new TerminationCriteria(program, tolerance, valueError, allowances, evaluator, bounds);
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
    return farkas == null ? List.of() : farkas.conflict();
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
    DualEvidence evidence = new DualEvidence(program, multipliers, this::minimise);
    double allowed = allowances.gap(point.objective(), point.objectiveMagnitude());
    // An infeasible point may lie below the optimum, so its objective must not cap the bound.
    double ceiling = point.objective() + (point.feasible() ? allowed : Math.abs(point.objective()));
    double before = lowerBound(point.x());
    FarkasCertificate known = farkas;
    take(
        evidence,
        Double.isNaN(ceiling) ? Double.POSITIVE_INFINITY : ceiling,
        TerminationCriteria.target(point.objective(), allowed));
    if (multipliers.objectiveWeight() > 0
        && (before == Double.NEGATIVE_INFINITY
            || lowerBound(point.x()) > before
            || bestMultipliers == null)) {
      bestMultipliers = multipliers;
    }
    farkasMultipliers = Objects.equals(farkas, known) ? farkasMultipliers : evidence.multipliers();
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
    return concerns(oracle.program()) && CutEvidence.admissible(oracle, cuts)
        ? take(new CutEvidence(oracle, cuts, this::minimise), ceiling, target)
        : Double.NEGATIVE_INFINITY;
  }

  /** Takes a switching method's evidence, in place of any that it gave before. */
  public void offer(RunningEvidence evidence) {
    Program source = evidence.certificate().program();
    // The online method's objective is one round's loss.
    if (evidence.theorem() == RunningEvidence.Theorem.REGRET
        ? constrainsLess(source)
        : concerns(source)) {
      running = evidence;
      RunningCertificate.Refutation sum = evidence.certificate().refutation();
      if (sum != null) {
        farkas =
            FarkasCertificate.normalised(
                    evidence.certificate().conflict(),
                    minimise(Minorant.of(sum)),
                    sum.margin(),
                    true)
                .padded(program.zeroMultipliers());
      }
    }
  }

  /** Takes the conflict that another verifier has proved among this program's first constraints. */
  public boolean adoptConflict(Verifier other) {
    if (other.farkas == null || !constrainsLess(other.program)) {
      return false;
    }
    farkas = other.farkas.padded(program.zeroMultipliers());
    return true;
  }

  /**
   * Takes what another verifier has proved of a relaxation: a program with the same domain and the
   * same rows of constraints, whose functions are nowhere larger.
   *
   * @param equal whether they are nowhere smaller either, so that a ray counts too
   */
  public void adopt(Verifier relaxed, boolean equal) {
    if (relaxed.program.domain().equals(program.domain())
        && relaxed.program.rows() == program.rows()) {
      bounds.adopt(relaxed.bounds);
      farkas = relaxed.farkas == null ? farkas : relaxed.farkas;
      ray |= equal && relaxed.ray;
      direction = equal && relaxed.direction != null ? relaxed.direction : direction;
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
    ray |= found;
    return found;
  }

  /**
   * Takes a direction along which the objective falls for ever, and says whether it is one.
   * UNBOUNDED also needs a feasible point.
   */
  public boolean offerRay(double[] offered) {
    RayCheck.Ray found = new RayCheck(program, data).check(offered);
    if (found != null) {
      ray = true;
      direction = found.direction();
      // A logarithm's slope sinks below any rounding, so a bound may have forgiven it.
      endless |= found.sublinear();
    }
    return found != null;
  }

  private DomainMinimum minimise(Minorant minorant) {
    return new DomainMinimum(minorant, program.domain(), box, data);
  }

  /** Returns the margin of a sum of constraints alone, and otherwise −∞. */
  private double take(FarkasCertificate.Source evidence, double ceiling, double target) {
    DomainMinimum minimum = evidence.minimum();
    Minorant minorant = minimum.minorant;
    if (!Double.isFinite(minorant.value() + minorant.objectiveWeight())
        || !Vectors.isFinite(minorant.magnitudes())) {
      return Double.NEGATIVE_INFINITY;
    }
    if (minorant.objectiveWeight() > 0) {
      bounds.offer(minimum, ceiling, target);
      return Double.NEGATIVE_INFINITY;
    }
    FarkasCertificate found = FarkasCertificate.of(minimum, evidence, reach, data, evaluator);
    if (found != null && (farkas == null || found.beyondTolerance())) {
      farkas = found;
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
    TerminationCriteria.Finding finding = criteria.of(point, running);
    Status status = finding.optimal() ? Status.OPTIMAL : null;
    Assessment.Shortfall shortfall = finding.shortfall();
    if (farkas != null && !point.feasible() && (best == null || !best.feasible())) {
      status = Status.INFEASIBLE;
      shortfall = farkas.beyondTolerance() ? Assessment.Shortfall.NONE : shortfall;
    } else if (unbounded(point)) {
      status = Status.UNBOUNDED;
      shortfall = Assessment.Shortfall.NONE;
    }
    Bound bound = finding.bound();
    double value = finding.optimal() && bound != null ? bound.value() : lowerBound(point.x());
    return new Assessment(status, shortfall, point, value, finding.gapAllowed());
  }

  private boolean unbounded(Measurement point) {
    return ray
        && point.feasible()
        && point.objective() < Double.POSITIVE_INFINITY
        && (endless || bounds.global(point.x()) == null);
  }

  /**
   * Saves the global bound that it has proved, or restores it into a new verifier of the program.
   */
  public void transfer(Tape tape) {
    bounds.transfer(tape);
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
    return direction;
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
    return criteria.of(point, running).bound();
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
    TerminationCriteria.Finding finding = criteria.of(point, running);
    boolean misled = asked == Status.OPTIMAL && finding.local() && bounds.ballMisleads();
    boolean holds =
        asked == null
            || switch (asked) {
              case OPTIMAL -> finding.optimal() && !misled;
              case INFEASIBLE -> farkas != null && !(point.violation() <= 0);
              case UNBOUNDED -> unbounded(point);
              case GUARANTEED ->
                  running != null
                      && !finding.boundTooHigh()
                      && running.guarantees(point.objective(), point.violation());
              case ASSUMPTION_FAILED, LIMIT_REACHED, NUMERICAL_ERROR -> true;
            };
    Status status = holds ? asked : Status.NUMERICAL_ERROR;
    List<String> warnings =
        Warnings.of(
            status,
            holds || misled,
            finding,
            point,
            tolerance,
            misled || data.foundNearDependence());
    boolean infeasible = status == Status.INFEASIBLE && farkas != null;
    double floor =
        finding.gapAllowed() > tolerance.gapAllowed(point.objective())
            ? finding.gapAllowed()
            : allowances.gapFloor(point.objectiveMagnitude());
    Tolerance applied =
        new Tolerance(
            floor,
            tolerance.relativeGap(),
            Math.max(tolerance.violation(), point.violationAllowed()));
    return new Verdict(
        status,
        point,
        evaluator.binding(point),
        infeasible
                || status == Status.UNBOUNDED
                || (finding.boundTooHigh() && point.violation() <= 0)
            ? null
            : finding.bound(),
        infeasible ? farkas : null,
        status == Status.UNBOUNDED ? direction : null,
        true,
        applied,
        warnings);
  }
}
