/** Models written as formulas. */
@Internal
@NullMarked
package dev.switchback.formula;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
