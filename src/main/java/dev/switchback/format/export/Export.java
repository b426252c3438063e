package dev.switchback.format.export;

import dev.switchback.format.common.Refusals;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.method.Program;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.engine.Workload;
import dev.switchback.method.linear.MatrixForm;
import dev.switchback.model.report.Presentation;
import dev.switchback.problem.OpenProblem;
import org.jspecify.annotations.Nullable;

/** The formats that a problem can be written in. A formula that maximises does so in the file. */
public enum Export {
  MPS,
  LP,
  CBF;

  /** A number with its names, as text and then as bytes. */
  private static final int ENTRY_BYTES = 200;

  /** What the writers read. The objective is ½·xᵀPx plus the form's, negated if it maximises. */
  record Source(MatrixForm form, SparseMatrix quadratic, boolean maximise) {
    double sign() {
      return maximise ? -1 : 1;
    }
  }

  /** The text of the problem as the engines see it; of a sweep, the first run's. */
  public String write(OpenProblem open, Allowance allowance) {
    Program program = open.problem().program();
    if (new Workload(program).hasOracle()) {
      throw Refusals.invalid(
          "A dataset that is registered by uri stays in its files, so it cannot be exported. Upload the data.");
    } else if (open.isStaged()) {
      throw Refusals.invalid(
          "Priorities and ratios are solved as a series of problems, and a file holds one. Post the model with one plain objective.");
    }
    Presentation presentation = open.presentation();
    try (MatrixForm form = MatrixForm.of(program, false, allowance)) {
      Source source =
          new Source(
              form, form.quadratic(allowance), presentation != null && presentation.maximize());
      long entries =
          form.program().matrix().entries()
              + form.coneRows().entries()
              + source.quadratic.entries();
      allowance.take(ENTRY_BYTES * (entries + form.program().columns() + form.program().rows()), 0);
      if (this == CBF) {
        return new CbfWriter(source, allowance).write();
      }
      NamedRows rows = new NamedRows(source, open.problem(), presentation, this);
      return this == MPS ? new MpsWriter(source, rows).write() : new LpWriter(source, rows).write();
    }
  }

  /** Digits that read back as the same double. */
  static String number(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value).replace('E', 'e');
  }

  /** The one that a word names, or null. */
  public static @Nullable Export named(String word) {
    for (Export format : values()) {
      if (format.name().equalsIgnoreCase(word)) {
        return format;
      }
    }
    return null;
  }
}
