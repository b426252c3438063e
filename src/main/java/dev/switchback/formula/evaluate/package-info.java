/** Evaluates statements to values: names, operators, subscripts and the list of functions. */
@Internal
@NullMarked
package dev.switchback.formula.evaluate;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
