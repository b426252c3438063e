/** Models written as formulas. {@link dev.switchback.formula.FormulaCompiler} is the way in. */
@Internal
@NullMarked
package dev.switchback.formula;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
