/** Turns evaluated statements into a model, and reads its answer back. */
@Internal
@NullMarked
package dev.switchback.formula.compile;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
