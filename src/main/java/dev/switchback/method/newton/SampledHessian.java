package dev.switchback.method.newton;

import dev.switchback.linalg.Machine;
import dev.switchback.method.newton.objective.Penalty;
import dev.switchback.method.newton.objective.SmoothSum;
import dev.switchback.method.newton.objective.SparseRows;
import dev.switchback.method.newton.step.DenseModel;
import dev.switchback.method.newton.step.DescentModel;
import dev.switchback.method.newton.step.Resources;
import dev.switchback.method.newton.step.SparseModel;
import dev.switchback.method.newton.step.StepModel;
import dev.switchback.method.newton.step.StructuredModel;
import dev.switchback.method.newton.step.WideModel;
import dev.switchback.method.newton.step.WorkingSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Builds models of the Hessian, and estimates their cost. A dense model comes from a sample of the
 * rows, and a penalty keeps it to a working set. Sparse or wide data may have a {@link
 * StructuredModel} instead.
 */
final class SampledHessian implements AutoCloseable {
  private static final double ALL_ROWS = Double.POSITIVE_INFINITY;

  /** With s rows for each column, a step leaves about 1/s of the objective's excess. */
  private static final double LEAST_ROWS = 8;

  private static final double MAX_ROWS = 1024;

  /** The fewest rows for each column whose Hessian can still correct the multipliers. */
  private static final double CORRECTING_ROWS = 3;

  private static final int LEAST_SPARSE = 300;
  private static final int MAX_DENSE = 6000;

  /** Coordinate descent on sparse columns takes over once a dense factor costs so many passes. */
  private static final double DESCENT_PASSES = 3;

  private final SmoothSum objective;
  private final Setting setting;
  private final Penalty penalty;
  private final boolean penalised;
  private final Resources resources;
  private final int n;
  private final @Nullable SparseRows sparseRows;
  private final double firstRows;

  /** The sample's rows for each column. */
  private double rows;

  /** The variables on which a Hessian costs about two passes. */
  private final int affordable;

  private @Nullable SmoothSum sample;
  private @Nullable DenseModel dense;
  private @Nullable StructuredModel structured;

  /** Whether the last model was the structured one. */
  private boolean onStructured;

  private boolean mayDescend;

  SampledHessian(SmoothSum objective, Setting setting) {
    this.objective = objective;
    this.setting = setting;
    penalty = setting.penalty();
    resources = setting.resources();
    penalised = !penalty.isZero();
    n = setting.curved().length;
    sparseRows = setting.subproblem() == null && n >= LEAST_SPARSE ? objective.sparseRows() : null;
    mayDescend = sparseRows != null && penalised && penalty.groups().length == 0;
    if (setting.unconstrained() && n >= LEAST_SPARSE) {
      structured =
          sparseRows != null
              ? new SparseModel(sparseRows, resources)
              : WideModel.of(objective, resources);
    }
    double pass = objective.passSeconds() + subproblemSeconds();
    rows =
        objective.hessianSeconds(ALL_ROWS, n) < 2 * pass + Machine.SET_UP ? ALL_ROWS : LEAST_ROWS;
    while (rows < MAX_ROWS
        && objective.sampledShare(1.25 * rows) < 0.13
        && objective.hessianSeconds(1.25 * rows, n) < 1.3 * pass) {
      rows *= 1.25;
    }
    firstRows = rows;
    int count = Math.min(n, 64);
    while (count < n
        && objective.hessianSeconds(rows, count * 5 / 4) + Machine.factor(count) < 3 * pass) {
      count = Math.min(n, count * 5 / 4);
    }
    affordable = count;
  }

  /** The share of the rows that the model is made of. */
  double share() {
    return objective.sampledShare(rows);
  }

  /** The share of the objective's excess that a step leaves because of sampling. */
  double samplingError() {
    return share() < 1 ? 1 / rows : 0;
  }

  /** The rows of the model, which stay open until the sample grows. */
  SmoothSum sample() {
    if (sample == null) {
      rows = resources.fitsOffHeap(objective.sampleBytes(rows)) ? rows : ALL_ROWS;
      sample = objective.sample(rows);
    }
    return sample;
  }

  /** The estimated seconds of a new model, from so many times the rows. */
  double seconds(double growth) {
    if (structured != null) {
      return structured.seconds();
    }
    int k = dense != null && penalised ? dense.variables().length : n;
    return k > MAX_DENSE
        ? Double.POSITIVE_INFINITY
        : objective.hessianSeconds(growth * rows, k) + Machine.factor(k);
  }

  /**
   * The estimated seconds of a step beside its pass. A penalised model is factored after updates.
   */
  double stepSeconds() {
    if (setting.subproblem() != null) {
      return subproblemSeconds();
    }
    int k = dense == null ? 0 : dense.variables().length;
    return structured != null
        ? structured.stepSeconds()
        : penalised ? Machine.factor(k) : Machine.DENSE_ENTRY * k * k;
  }

  private double subproblemSeconds() {
    return setting.subproblem() == null ? 0 : setting.subproblem().seconds(n);
  }

  /** Spends a little on making {@link #seconds} well founded. */
  void analyse() {
    if (structured != null) {
      structured.analyse();
    }
  }

  /** Takes more rows from now on. */
  void enlarge(double growth) {
    rows *= growth;
    closeSample();
  }

  /** A new model at the last evaluation, or null if it would not fit. */
  @Nullable StepModel refresh(double[] x, double[] gradient, double damping) {
    sample().freeze(damping);
    return structured == null ? onWorkingSet(x, gradient, null) : refreshed(structured);
  }

  private @Nullable StepModel refreshed(StructuredModel model) {
    onStructured = model.refresh();
    return onStructured ? model : null;
  }

  private @Nullable StepModel onWorkingSet(
      double[] x, double[] gradient, @Nullable DenseModel known) {
    int[] variables = variables(x, gradient);
    if (mayDescend
        && sparseRows != null
        && Machine.factor(variables.length) > DESCENT_PASSES * objective.passSeconds()) {
      structured = new DescentModel(sparseRows, penalty, resources);
      return refreshed(structured);
    }
    return build(variables, known);
  }

  /** Goes back from coordinate descent to dense models for good, and says whether it was on it. */
  boolean abandonDescent() {
    boolean descending = mayDescend && structured != null;
    if (descending) {
      structured = null;
      mayDescend = false;
    }
    return descending;
  }

  /** Whether a variable outside the working set should move. */
  boolean missesVariables(double[] x, double[] gradient) {
    return dense != null
        && !onStructured
        && WorkingSet.isViolated(dense.variables(), penalty, x, gradient);
  }

  /** The model with the same curvatures on the next working set, or null if it would not fit. */
  @Nullable StepModel extend(double[] x, double[] gradient) {
    return onWorkingSet(x, gradient, dense);
  }

  private int[] variables(double[] x, double[] gradient) {
    return penalised && affordable < n
        ? WorkingSet.next(
            dense == null ? new int[0] : dense.variables(), affordable, penalty, x, gradient)
        : setting.curved();
  }

  /** Whether a dense model on so many variables is a sound way to cancel their gradient. */
  boolean canCorrect(int variables) {
    return variables < (structured == null ? MAX_DENSE : LEAST_SPARSE);
  }

  /** The share of the rows that {@link #forCorrection} takes. */
  double correctingShare(int variables) {
    return objective.sampledShare(correctingRows(variables));
  }

  private double correctingRows(int variables) {
    boolean cheap = objective.hessianSeconds(ALL_ROWS, variables) < 3 * objective.passSeconds();
    return cheap ? ALL_ROWS : CORRECTING_ROWS;
  }

  /** The cheapest model that can cancel the gradient in the given variables, or null. */
  @Nullable StepModel forCorrection(int[] variables) {
    closeSample();
    rows = correctingRows(variables.length);
    sample().freeze(0);
    return build(variables, null);
  }

  /** Goes back to the sample that is meant for steps. */
  void restore() {
    if (rows != firstRows) {
      closeSample();
      rows = firstRows;
    }
  }

  private @Nullable DenseModel build(int[] variables, @Nullable DenseModel known) {
    if (variables.length > MAX_DENSE || !resources.fits(DenseModel.bytes(variables.length))) {
      return null;
    }
    if (dense != null) {
      dense.close();
    }
    onStructured = false;
    dense = DenseModel.of(sample(), penalty, variables, known, resources.interrupted());
    return dense;
  }

  /** Multipliers on the model's rows that cancel the gradient in the model's variables. */
  DualCorrection correct(double[] x, double[] gradient) {
    StepModel model = Objects.requireNonNull(onStructured ? structured : dense);
    double[] diagonal =
        onStructured
            ? Objects.requireNonNull(structured).diagonal()
            : Objects.requireNonNull(dense).diagonal(x.length);
    return DualCorrection.of(sample(), model, diagonal, penalty, x, gradient);
  }

  private void closeSample() {
    if (sample != null) {
      sample.close();
      sample = null;
    }
  }

  @Override
  public void close() {
    closeSample();
    if (dense != null) {
      dense.close();
    }
    if (structured != null) {
      structured.close();
    }
  }
}
