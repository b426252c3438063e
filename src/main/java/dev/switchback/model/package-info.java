/**
 * The typed, immutable description of a problem, between the front ends and the engines. A {@link
 * dev.switchback.model.Model} knows its shapes and its memory before any data is loaded, and builds
 * the program that the engines solve.
 */
@Internal
@NullMarked
package dev.switchback.model;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
