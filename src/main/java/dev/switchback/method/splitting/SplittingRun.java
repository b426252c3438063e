package dev.switchback.method.splitting;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicPoint;
import dev.switchback.method.conic.form.Canonicalisation;
import dev.switchback.method.conic.scaling.Scaling;
import dev.switchback.method.engine.Engine;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Task;
import dev.switchback.method.interior.kkt.KktVector;
import dev.switchback.verify.Assessment;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** One run of the splitting method: when to adapt it, what to offer, and when to give way. */
final class SplittingRun implements EngineRun {
  /** ρ is first balanced after so many steps, and then each time that the count grows by half. */
  private static final int FIRST_BALANCE = 5;

  /** The objective is known well enough to set the margin at this error. */
  private static final double ROUGH = 1e-3;

  /** The share of the allowed gap that each margin costs. */
  private static final double MARGIN_SHARE = 0.35;

  /** The verifier is first asked at this error, and again each time that it falls by the factor. */
  private static final double FIRST_OFFER = 1e-7;

  private static final double FALL = 4;

  /** Below this error, rounding has taken over. */
  private static final double LEAST_ERROR = 1e-14;

  /** The error must halve within so many steps, or as many as the run has taken. */
  private static final int STALL_STEPS = 1000;

  /** A step whose length changes by under this share within so many steps may be a proof. */
  private static final double STEADY = 1e-3;

  private static final int PROOF_STEPS = 20;

  private final Task task;
  private final long mostSteps;
  private final Verifier verifier;
  private final Allowance allowance;
  private final List<String> warnings = new ArrayList<>();
  private double[] point;
  private @Nullable Canonicalisation form;
  private @Nullable Scaling scaling;
  private @Nullable Splitting splitting;
  private @Nullable Assessment claim;
  private @Nullable Status verdict;
  private int steps;
  private int nextBalance = FIRST_BALANCE;
  private double nextMargin = ROUGH;
  private double nextOffer = FIRST_OFFER;
  private double mark = Double.POSITIVE_INFINITY;
  private int markedAt;
  private double earlierLength;

  SplittingRun(Task task, long mostSteps) {
    this.mostSteps = mostSteps;
    this.task = task;
    verifier = task.verifier();
    allowance = new Allowance(task.interrupted(), task.memory()::reserve);
    point = task.start().clone();
  }

  @Override
  public void step() {
    try {
      if (form == null || scaling == null || splitting == null) {
        setUp();
      } else {
        iterate(form, scaling, splitting);
      }
    } catch (CancellationException e) {
      // Without a claim, the driver sees the same interruption and ends the run.
      verdict = claim == null ? null : claim.status();
    } catch (Allowance.Exceeded e) {
      warnings.add(e.getMessage());
      verdict = Status.NUMERICAL_ERROR;
    }
  }

  private void setUp() {
    close();
    form = Canonicalisation.withBarriers(task.program(), allowance);
    scaling = new Scaling(form.program(), allowance);
    double unit = scaling.objective(1);
    Map<Integer, Double> barriers = new HashMap<>(form.barriers());
    barriers.replaceAll((row, weight) -> weight / unit);
    splitting = new Splitting(form.program(), barriers, allowance);
    splitting.start(scaling.scaledPrimal(form.forward(task.start())));
  }

  private void iterate(Canonicalisation conic, Scaling units, Splitting at) {
    at.step();
    steps++;
    point = inDomain(conic, units, at.point);
    double error = at.error();
    if (at.length() < mark / 2) {
      mark = at.length();
      markedAt = steps;
    }
    boolean stalled =
        !(error > LEAST_ERROR)
            || steps >= mostSteps
            || steps - markedAt > Math.max(STALL_STEPS, markedAt);
    if (error < nextMargin) {
      double objective = task.program().objective().value(point);
      double gap = Double.isFinite(objective) ? verifier.allowances().gap(objective, 0) : 0;
      at.spend(MARGIN_SHARE * gap / units.objective(1));
      nextMargin = error > ROUGH * ROUGH * 10 ? error / 30 : 0;
    }
    if (error < nextOffer || stalled) {
      nextOffer = error / FALL;
      KktVector exact = at.exact();
      ConicPoint dual = new ConicPoint(units.primal(exact.x(), 1), units.dual(exact.z(), 1), 1);
      keep(verifier.offer(verifier.measure(inDomain(conic, units, exact)), conic.invert(dual)));
    } else if (steps % PROOF_STEPS == 0) {
      if (Math.abs(at.length() - earlierLength) < STEADY * earlierLength) {
        offerProofs(conic, units, at.plainStep());
      }
      earlierLength = at.length();
    }
    if (claim != null && (claim.conclusive() || stalled)) {
      verdict = claim.status();
    } else if (stalled) {
      verdict = Status.NUMERICAL_ERROR;
    } else if (steps >= nextBalance) {
      nextBalance = steps + Math.max(FIRST_BALANCE, steps / 2);
      at.balance();
    }
  }

  /** Without an optimum, the steps tend to a Farkas proof or a ray (Banjac et al., 2019). */
  private void offerProofs(Canonicalisation conic, Scaling units, KktVector change) {
    Measurement here = verifier.measure(point);
    if (Vectors.dot(conic.program().b(), change.z()) < 0) {
      ConicPoint proof = new ConicPoint(conic.forward(task.start()), units.dual(change.z(), 1), 0);
      keep(verifier.offer(here, conic.invert(proof)));
    }
    if (verifier.offerRay(conic.invertRay(units.primal(change.x(), 1)))) {
      keep(verifier.assess(here));
    }
  }

  private double[] inDomain(Canonicalisation conic, Scaling units, KktVector scaled) {
    double[] x = conic.invertPoint(units.primal(scaled.x(), 1));
    if (!Vectors.isFinite(x)) {
      return point;
    }
    task.program().domain().project(x);
    return x;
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
    Measurement at = claim == null ? null : claim.point();
    return at == null
        ? new Standing(
            point.clone(),
            Double.NaN,
            Double.NaN,
            verifier.widestBound(point),
            List.of(),
            steps,
            warnings)
        : new Standing(
            at.x().clone(),
            at.objective(),
            at.violation(),
            verifier.bound(at),
            List.of(),
            steps,
            warnings);
  }

  @Override
  public String engine() {
    return Engine.INTERIOR;
  }

  @Override
  public List<String> route() {
    return List.of(Canonicalisation.NAME, "splitting");
  }

  @Override
  public void close() {
    if (splitting != null) {
      splitting.close();
      splitting = null;
    }
    if (form != null) {
      form.close();
      form = null;
    }
  }
}
