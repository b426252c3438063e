/** The user's names for the parts of an answer: variables, outputs and constraints. */
@Internal
@NullMarked
package dev.switchback.model.report;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
