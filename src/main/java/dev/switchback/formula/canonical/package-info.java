/**
 * The canonical form: arrays that are linear in the variables and in convex parts, and the terms,
 * rows and cones that they become.
 */
@Internal
@NullMarked
package dev.switchback.formula.canonical;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
