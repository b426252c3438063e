/** The functions of the exponential cone, one a file. */
@Internal
@NullMarked
package dev.switchback.formula.atoms.exponential;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
