/** A whole request: its model, written as terms or as formulas, and its settings. */
@Internal
@NullMarked
package dev.switchback.problem.request;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
