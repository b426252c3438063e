package dev.switchback.formula;

import dev.switchback.model.FormulaInput;
import dev.switchback.model.Formulation;
import dev.switchback.problem.fault.Origin;

/** Turns the text of a model into a family of models. */
public final class FormulaCompiler {
  private FormulaCompiler() {}

  @SuppressWarnings("DoNotCallSuggester") // Every model is refused.
  public static Formulation compile(FormulaInput input) {
    throw Origin.inModel(1, 1).refuse("Formulas cannot be compiled yet. Write JSON terms.");
  }
}
