package dev.switchback.method.interior;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicPoint;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.scaling.Scaling;
import dev.switchback.method.engine.Engine;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Task;
import dev.switchback.method.interior.kkt.KktVector;
import dev.switchback.method.polish.Polish;
import dev.switchback.method.polish.RayPolish;
import dev.switchback.method.reduction.Reduction;
import dev.switchback.verify.Assessment;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.duality.Multipliers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** One run of the conic method: its set-up in the first step, and a factorisation in each other. */
final class ConicRun implements EngineRun {
  /** With a claim in hand, so many more steps may try to widen its scope. */
  private static final int FURTHER_STEPS = 6;

  /** So many steps may head for a certificate before the objective is dropped. */
  private static final int DIVERGING_STEPS = 12;

  /** Below this share of the first gap, the cones that are slack stand out. */
  private static final double PURE = 1e-10;

  /** The steps that follow a small program's claim end at this share of the first gap. */
  private static final double LAST_DIGIT = 1e-16;

  /** A share of a tolerance that is too small to tell two answers apart. */
  private static final double SLIGHT = 1e-3;

  /** The offers of a closed gap after which a matrix's multipliers are repaired. */
  private static final Set<Integer> REPAIRS = Set.of(2, 6, 12);

  private final Task task;
  private final Verifier verifier;
  private final double patience;
  private final boolean last;
  private final Deque<Attempt> attempts = new ArrayDeque<>(Attempt.ALL);
  private final Allowance allowance;
  private final IllPosedness signs;
  private final double[] point;
  private final List<String> warnings = new ArrayList<>();
  private @Nullable Reduction<ConicProgram, ConicPoint> form;
  private @Nullable Iterates iterates;
  private @Nullable Assessment claim;
  private @Nullable Status verdict;
  private int steps;
  private int unproved;
  private int furtherSteps;
  private int divergingSteps;
  private int raySteps;
  private boolean ray;
  private boolean searched;

  /** Whether the iterates are those of a presolved program. Only the first ones may be. */
  private boolean presolved;

  /** Whether the iterates are those of the constraints alone. */
  private boolean feasibility;

  /**
   * @param last false for a subproblem, whose conflict nobody reads
   */
  ConicRun(Task task, double patience, boolean last) {
    this.last = last;
    this.task = task;
    this.patience = patience;
    verifier = task.verifier();
    allowance = new Allowance(task.interrupted(), task.memory()::reserve, task.patterns());
    signs = new IllPosedness(allowance);
    point = task.start().clone();
  }

  @Override
  public void step() {
    try {
      if (iterates == null) {
        setUp();
      } else {
        iterate(iterates);
      }
    } catch (CancellationException e) {
      // Without a claim, the driver sees the same interruption and ends the run.
      verdict = claim == null ? null : claim.status();
    } catch (Allowance.Exceeded e) {
      if (claim == null) {
        warnings.add(e.getMessage());
      }
      verdict = claim == null ? Status.NUMERICAL_ERROR : claim.status();
    }
  }

  private void setUp() {
    form = PresolvedForm.of(task, last && steps == 0, attempts.element().gram(), allowance);
    presolved = form instanceof PresolvedForm;
    feasibility = false;
    Scaling scaling = new Scaling(form.program(), allowance);
    form.program().tighten(attempts.element().margin());
    begin(form.program(), scaling);
  }

  private void begin(ConicProgram program, Scaling scaling) {
    divergingSteps = 0;
    signs.restart();
    iterates = new Iterates(program, scaling, attempts.element(), allowance);
    if (iterates.embedding.expectedSeconds() > patience) {
      verdict = Status.NUMERICAL_ERROR;
    } else {
      iterates.start(attempts.element());
    }
  }

  private void iterate(Iterates at) {
    boolean stalled = !at.advance();
    steps++;
    signs.observe(at.embedding);
    Vectors.copy(form().invertPoint(at.x()), point);
    if (at.diverging()) {
      divergingSteps++;
      offerCertificates(at, stalled || divergingSteps > DIVERGING_STEPS);
    } else if (stalled || feasibility || at.worthOffering(verifier.allowances(), last)) {
      offerSolution(at);
      offerRepairedMultipliers(at);
    }
    if (!feasibility
        && (claim == null ? stalled : !claim.conclusive())
        && RayPolish.offer(verifier, point, claim == null, task.interrupted())) {
      // Where a logarithm falls for ever, the embedding has no ray, but the point itself runs along
      // one.
      ray = true;
      claim = null;
    }
    if (stalled && claim == null && !at.diverging()) {
      offerRepaired();
    }
    if (claim != null
        && claim.status() == Status.OPTIMAL
        && claim.point().violation() > 0
        && signs.doubtsFeasibility(at)) {
      claim = null;
    }
    if (claim != null && (claim.conclusive() || stalled || ++furtherSteps > FURTHER_STEPS)) {
      finish(at, claim);
    } else if (!feasibility
        && ((ray && (verifier.hasExactRay() || stalled || ++raySteps > FURTHER_STEPS))
            || (at.diverging() && (stalled || divergingSteps > DIVERGING_STEPS)))) {
      // A ray still needs a feasible point, and a conflict shows best without the objective.
      if (!ray) {
        warn(at, false);
      }
      at.close();
      iterates = null;
      feasibility = true;
      begin(at.program.withoutObjective(), at.scaling);
    } else if (stalled && presolved) {
      close();
    } else if (stalled) {
      warn(at, false);
      if (provesConflict()) {
        finish(at, Objects.requireNonNull(claim));
        return;
      }
      attempts.remove();
      if (!lacksOnlyFeasibility()) {
        attempts.removeIf(attempt -> attempt.margin() > 0);
      }
      close();
      verdict = attempts.isEmpty() ? Status.NUMERICAL_ERROR : null;
    }
  }

  /** Once, if no point has been feasible, the constraints are looked at alone. */
  private boolean provesConflict() {
    Measurement best = verifier.best();
    if (!last || searched || (best != null && best.feasible())) {
      return false;
    }
    searched = true;
    close();
    ConflictSearch.decide(task, allowance);
    keep(verifier.assess(measure(task.start())));
    return claim != null && claim.status() == Status.INFEASIBLE;
  }

  private void warn(Iterates at, boolean solved) {
    signs.warnings(at, solved).stream()
        .filter(warning -> !warnings.contains(warning))
        .forEach(warnings::add);
  }

  private boolean lacksOnlyFeasibility() {
    Measurement best = verifier.best();
    return best != null
        && !best.feasible()
        && Math.abs(best.objective() - verifier.lowerBound(best.x()))
            <= verifier.assess(best).gapAllowed();
  }

  private void finish(Iterates at, Assessment reached) {
    warnings.clear();
    if (reached.status() == Status.OPTIMAL) {
      warn(at, true);
    }
    if (reached.status() == Status.OPTIMAL && !feasibility) {
      Measurement best = sharper(reached.point(), at);
      for (int k = 0;
          k < FURTHER_STEPS && at.small() && at.gapShare() > LAST_DIGIT && at.advance();
          k++) {
        best = sharper(best, at);
      }
    } else if (last && reached.status() == Status.INFEASIBLE && verifier.conflict().size() > 1) {
      close();
      ConflictSearch.narrow(task, allowance);
    }
    verdict = reached.status();
  }

  /** The last step's end becomes the answer, if it is proved and no worse. */
  private Measurement sharper(Measurement answer, Iterates at) {
    Assessment end = verifier.assess(measure(form().invertPoint(at.extrapolated())));
    boolean better =
        end.status() == Status.OPTIMAL
            && end.conclusive()
            && end.point().violationRatio() <= Math.max(SLIGHT, answer.violationRatio())
            && end.point().objective() <= answer.objective() + SLIGHT * end.gapAllowed();
    claim = better ? end : claim;
    return better ? end.point() : answer;
  }

  private void offerSolution(Iterates at) {
    Embedding embedding = at.embedding;
    KktVector exact = embedding.projections().exact();
    ConicPoint conic =
        new ConicPoint(
            at.scaling.primal(exact.x(), embedding.tau),
            at.scaling.dual(exact.z(), embedding.tau),
            1);
    Measurement measured = measure(form().invertPoint(conic.x()));
    if (!(measured.feasible() && Double.isFinite(measured.objective()))) {
      Measurement plain = measure(point);
      measured =
          plain.betterThan(measured) || !Double.isFinite(measured.objective()) ? plain : measured;
    }
    keep(feasibility ? verifier.assess(measured) : verifier.offer(measured, multipliers(conic)));
    Measurement best = verifier.best();
    if (best != null && !best.equals(measured)) {
      keep(verifier.assess(best));
    }
    if (best != null
        && !feasibility
        && at.gapShare() < PURE
        && (claim == null || !claim.conclusive())) {
      // The tiny multipliers of slack cones leave a residual that nothing else cancels.
      keep(verifier.offer(best, multipliers(new ConicPoint(conic.x(), at.sparseMultipliers(), 1))));
    }
  }

  /** Where a matrix's multipliers stay unproved though the gap has closed, they are repaired. */
  private void offerRepairedMultipliers(Iterates at) {
    Measurement best = verifier.best();
    if (at.embedding.hasMatrices()
        && !feasibility
        && claim == null
        && best != null
        && at.gap() <= verifier.allowances().gap(at.objective(), 0)
        && REPAIRS.contains(++unproved)) {
      double[] z = at.repairedMultipliers(allowance);
      if (z != null) {
        keep(verifier.offer(best, multipliers(new ConicPoint(at.x(), z, 1))));
      }
    }
  }

  /** A large row may need more digits than the scaled program holds. */
  private void offerRepaired() {
    Measurement best = verifier.best();
    if (best != null && !best.feasible()) {
      keep(verifier.assess(Polish.repaired(verifier, best)));
    }
  }

  /** With τ near 0, z is nearly a proof of infeasibility, or x is nearly a ray. */
  private void offerCertificates(Iterates at, boolean lastChance) {
    Embedding embedding = at.embedding;
    if (embedding.dualCost < 0) {
      double[] z =
          at.scaling.dual(embedding.projections().withoutTau(true).z(), -embedding.dualCost);
      double[] x = form().forward(task.start());
      keep(verifier.offer(measure(task.start()), multipliers(new ConicPoint(x, z, 0))));
    }
    if (embedding.cost < 0) {
      double[] direction =
          at.scaling.primal(embedding.projections().withoutTau(false).x(), -embedding.cost);
      // Beside a curved cone, the steps give a ray to only half its digits.
      ray |= RayPolish.offer(verifier, form().invertRay(direction), lastChance, task.interrupted());
    }
  }

  private Reduction<ConicProgram, ConicPoint> form() {
    return Objects.requireNonNull(form);
  }

  private Multipliers multipliers(ConicPoint conic) {
    return form().invert(conic);
  }

  private Measurement measure(double[] unprojected) {
    double[] x = unprojected.clone();
    task.program().domain().project(x);
    return verifier.measure(x);
  }

  private void keep(Assessment assessment) {
    if (assessment.status() != null && (claim == null || !claim.conclusive())) {
      claim = assessment;
    }
  }

  @Override
  public double[] point() {
    return point;
  }

  @Override
  public @Nullable Status verdict() {
    return verdict;
  }

  @Override
  public Standing standing() {
    if (claim != null) {
      Measurement at = claim.point();
      return new Standing(
          at.x().clone(),
          at.objective(),
          at.violation(),
          verifier.bound(at),
          List.of(),
          steps,
          warnings);
    }
    double[] x = Vectors.isFinite(point) ? point.clone() : task.start().clone();
    task.program().domain().project(x);
    return new Standing(
        x, Double.NaN, Double.NaN, verifier.widestBound(x), List.of(), steps, warnings);
  }

  @Override
  public String engine() {
    return Engine.INTERIOR;
  }

  @Override
  public List<String> route() {
    return presolved ? InteriorRoute.PRESOLVED_STEPS : InteriorRoute.STEPS;
  }

  @Override
  public void close() {
    if (iterates != null) {
      iterates.close();
      iterates = null;
    }
    if (form != null) {
      form.close();
      form = null;
    }
  }
}
