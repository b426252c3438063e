package dev.switchback.method.interior;

import dev.switchback.method.Program;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicPoint;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.form.Canonicalisation;
import dev.switchback.method.engine.Task;
import dev.switchback.method.presolve.Presolve;
import dev.switchback.method.reduction.Reduction;
import dev.switchback.verify.duality.Multipliers;

/** The conic form of a presolved program, as one reduction of the whole. */
record PresolvedForm(Presolve presolve, Canonicalisation form)
    implements Reduction<ConicProgram, ConicPoint> {
  /** The task's conic form, after a presolve if that is wanted and pays. */
  static Reduction<ConicProgram, ConicPoint> of(
      Task task, boolean wanted, boolean gram, Allowance allowance) {
    Program whole = task.program();
    boolean large = whole.dimension() + whole.rows() > Iterates.SMALL_PROGRAM;
    Presolve presolve = wanted && large ? Presolve.of(whole, task) : null;
    return presolve == null
        ? Canonicalisation.of(whole, gram, allowance)
        : new PresolvedForm(presolve, Canonicalisation.of(presolve.program(), gram, allowance));
  }

  @Override
  public String name() {
    return presolve.name();
  }

  @Override
  public ConicProgram program() {
    return form.program();
  }

  @Override
  public double[] forward(double[] point) {
    return form.forward(presolve.forward(point));
  }

  @Override
  public double[] invertPoint(double[] point) {
    return presolve.invertPoint(form.invertPoint(point));
  }

  @Override
  public double[] invertRay(double[] ray) {
    return presolve.invertRay(form.invertRay(ray));
  }

  @Override
  public Multipliers invert(ConicPoint dual) {
    return presolve.invert(form.invert(dual));
  }

  @Override
  public void close() {
    form.close();
  }
}
