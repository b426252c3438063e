/** The second-order and power functions, one a file. */
@Internal
@NullMarked
package dev.switchback.formula.atoms.power;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
