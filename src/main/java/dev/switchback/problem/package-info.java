/**
 * The problem language. {@link dev.switchback.problem.ProblemReader} takes JSON to a checked draft
 * whose size is known, and the draft builds the functions and the geometry. Each JSON object is
 * declared once, as a form, from which both the reader and the OpenAPI schema work.
 */
@NullMarked
package dev.switchback.problem;

import org.jspecify.annotations.NullMarked;
