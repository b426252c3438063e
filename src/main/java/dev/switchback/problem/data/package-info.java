/** Matrices, vectors and tables as JSON gives them: written out, or as references to datasets. */
@Internal
@NullMarked
package dev.switchback.problem.data;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
