package dev.switchback.formula.evaluate;

import dev.switchback.formula.data.Value;
import dev.switchback.formula.syntax.FormulaException;
import org.jspecify.annotations.Nullable;

/**
 * What stands for a value that is not known: it has a fault that is already reported, or it needs
 * the answer.
 *
 * @param reason the fault of using it in the objective or a constraint, if it needs the answer
 */
record Unavailable(@Nullable FormulaException reason) implements Value {
  @Override
  public String description() {
    return "unknown";
  }
}
