/** Objectives that take several solves: priorities in order, and ratios. */
@Internal
@NullMarked
package dev.switchback.problem.objective;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
