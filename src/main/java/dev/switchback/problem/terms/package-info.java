/** The JSON terms, constraints and domains, and how they become parts of a model. */
@Internal
@NullMarked
package dev.switchback.problem.terms;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
