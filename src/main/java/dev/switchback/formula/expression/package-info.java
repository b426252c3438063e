/**
 * Expressions in the variables, what a function declares, and the rules of disciplined convex
 * programming.
 */
@Internal
@NullMarked
package dev.switchback.formula.expression;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
