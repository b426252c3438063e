/**
 * Reading requests. {@link dev.switchback.problem.ProblemReader} takes JSON to a checked draft
 * whose size is known, and opening the draft loads its data.
 */
@NullMarked
package dev.switchback.problem;

import org.jspecify.annotations.NullMarked;
