/** The piecewise linear functions, one a file. */
@Internal
@NullMarked
package dev.switchback.formula.atoms.piecewise;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
