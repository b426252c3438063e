package dev.switchback.method.interior;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Task;
import dev.switchback.method.interior.form.Allowance;
import dev.switchback.method.interior.form.Canonicalisation;
import dev.switchback.method.interior.form.ConicPoint;
import dev.switchback.method.interior.form.ConicProgram;
import dev.switchback.method.interior.kkt.KktVector;
import dev.switchback.method.interior.scaling.Scaling;
import dev.switchback.verify.Assessment;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.duality.Multipliers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** One run of the conic method: its set-up in the first step, and a factorisation in each other. */
final class ConicRun implements EngineRun {
  private static final int MOST_STEPS = 200;

  /** So many steps must halve μ. */
  private static final int STALL_STEPS = 15;

  /** With a claim in hand, so many more steps may try to widen its scope. */
  private static final int FURTHER_STEPS = 6;

  /** Below this share of the first μ, rounding has taken over. */
  private static final double LEAST_MU = 1e-24;

  /** The verifier is asked once the gap is within this factor of the one allowed, … */
  private static final double NEAR_GAP = 1;

  /** … or has fallen to this share of the first, as it must where the optimum is 0. */
  private static final double SMALL_GAP = 1e-11;

  /** τ/κ has fallen by this factor once a certificate is worth checking. */
  private static final double DIVERGING = 1e-3;

  /** With at most so many rows and columns, each step's bound is worth its cost for the trace. */
  private static final int SMALL_PROGRAM = 300;

  private final Task task;
  private final Verifier verifier;
  private final double patience;
  private final Deque<Attempt> attempts = new ArrayDeque<>(Attempt.ALL);
  private final Allowance allowance;
  private final double[] point;
  private final List<String> warnings = new ArrayList<>();
  private @Nullable Canonicalisation form;
  private @Nullable Iterates iterates;
  private @Nullable Assessment claim;
  private @Nullable Status verdict;
  private int steps;
  private int furtherSteps;
  private boolean ray;

  /** The iterates on one scaled program, with the marks that their progress is judged by. */
  private static final class Iterates {
    final ConicProgram program;
    final Scaling scaling;
    final Embedding embedding;
    final boolean feasibility;
    double firstMu;
    double firstKappa;
    double markedMu;
    int sinceMark;
    int diverging;
    int steps;

    Iterates(ConicProgram program, Scaling scaling, Embedding embedding, boolean feasibility) {
      this.program = program;
      this.scaling = scaling;
      this.embedding = embedding;
      this.feasibility = feasibility;
    }

    void start(boolean leastSquares) {
      embedding.start(leastSquares);
      firstMu = embedding.mu;
      markedMu = firstMu;
      firstKappa = embedding.kappa;
    }

    boolean stalled() {
      sinceMark = embedding.mu < markedMu / 2 ? 0 : sinceMark + 1;
      markedMu = sinceMark == 0 ? embedding.mu : markedMu;
      return sinceMark >= STALL_STEPS
          || embedding.mu < LEAST_MU * firstMu * Math.min(1, embedding.tau * embedding.tau);
    }
  }

  ConicRun(Task task, double patience) {
    this.task = task;
    this.patience = patience;
    verifier = task.verifier();
    allowance = new Allowance(task.interrupted(), task.memory()::reserve);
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
      // The driver sees the same interruption, and ends the run.
      return;
    } catch (Allowance.Exceeded e) {
      warnings.add(e.getMessage());
      verdict = Status.NUMERICAL_ERROR;
    }
  }

  private void setUp() {
    form = Canonicalisation.of(task.program(), attempts.element().gram(), allowance);
    Scaling scaling = new Scaling(form.conic(), allowance);
    begin(form.conic(), scaling, false);
  }

  private void begin(ConicProgram program, Scaling scaling, boolean feasibility) {
    if (iterates != null) {
      iterates.embedding.close();
    }
    Embedding embedding = new Embedding(program, attempts.element().regularisation(), allowance);
    iterates = new Iterates(program, scaling, embedding, feasibility);
    if (embedding.expectedSeconds() > patience) {
      verdict = Status.NUMERICAL_ERROR;
      return;
    }
    iterates.start(attempts.element().leastSquaresStart());
  }

  private void iterate(Iterates at) {
    Embedding embedding = at.embedding;
    boolean stalled = !embedding.advance() || at.stalled() || ++at.steps >= MOST_STEPS;
    steps++;
    double tau = embedding.tau;
    System.arraycopy(at.scaling.primal(embedding.point.x(), tau), 0, point, 0, point.length);
    boolean diverging = tau * at.firstKappa < DIVERGING * embedding.kappa;
    if (diverging) {
      offerCertificates(at);
    } else if (stalled || nearlyOptimal(at)) {
      offerSolution(at);
    }
    if (claim != null && (claim.conclusive() || stalled || ++furtherSteps > FURTHER_STEPS)) {
      verdict = claim.status();
    } else if (!at.feasibility
        && (ray || (diverging && (stalled || ++at.diverging > 2 * FURTHER_STEPS)))) {
      // A ray still needs a feasible point, and a conflict shows best without the objective.
      begin(at.program.withoutObjective(), at.scaling, true);
    } else if (stalled) {
      attempts.remove();
      close();
      verdict = attempts.isEmpty() ? Status.NUMERICAL_ERROR : null;
    }
  }

  private boolean nearlyOptimal(Iterates at) {
    Embedding embedding = at.embedding;
    double tau = embedding.tau;
    double objective =
        at.scaling.objective((embedding.quadratic / (2 * tau) + embedding.cost) / tau)
            + at.program.offset();
    double gap = at.scaling.objective(embedding.complementarity() / (tau * tau));
    return at.feasibility
        || at.program.rows() + at.program.columns() <= SMALL_PROGRAM
        || embedding.factorDominates()
        || gap <= NEAR_GAP * verifier.allowances().gap(objective, 0)
        || embedding.mu <= SMALL_GAP * at.firstMu * tau * tau;
  }

  private void offerSolution(Iterates at) {
    Embedding embedding = at.embedding;
    KktVector exact = embedding.withoutResidual(embedding.residual);
    ConicPoint conic =
        new ConicPoint(
            at.scaling.primal(exact.x(), embedding.tau),
            at.scaling.dual(exact.z(), embedding.tau),
            1);
    Measurement measured = measure(conic.x());
    if (!(measured.feasible() && Double.isFinite(measured.objective()))) {
      Measurement plain = measure(point);
      measured =
          plain.betterThan(measured) || !Double.isFinite(measured.objective()) ? plain : measured;
    }
    keep(at.feasibility ? verifier.assess(measured) : verifier.offer(measured, multipliers(conic)));
    Measurement best = verifier.best();
    if (best != null && !best.equals(measured)) {
      keep(verifier.assess(best));
    }
  }

  /** With τ near 0, z is nearly a proof of infeasibility, or x is nearly a ray. */
  private void offerCertificates(Iterates at) {
    Embedding embedding = at.embedding;
    if (embedding.dualCost < 0) {
      double[] z = at.scaling.dual(embedding.withoutTau(true).z(), -embedding.dualCost);
      double[] x = Arrays.copyOf(task.start(), at.program.columns());
      keep(verifier.offer(measure(x), multipliers(new ConicPoint(x, z, 0))));
    }
    if (embedding.cost < 0) {
      double[] direction = at.scaling.primal(embedding.withoutTau(false).x(), -embedding.cost);
      ray |= verifier.offerRay(Arrays.copyOf(direction, point.length));
    }
  }

  private Multipliers multipliers(ConicPoint conic) {
    return Objects.requireNonNull(form).multipliers(conic);
  }

  private Measurement measure(double[] conic) {
    double[] x = Arrays.copyOf(conic, point.length);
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
    return InteriorEngine.NAME;
  }

  @Override
  public void close() {
    if (iterates != null) {
      iterates.embedding.close();
      iterates = null;
    }
    if (form != null) {
      form.close();
      form = null;
    }
  }
}
