/** Writes a compiled problem for other solvers, as MPS, LP or CBF. */
@Internal
@NullMarked
package dev.switchback.format.export;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
