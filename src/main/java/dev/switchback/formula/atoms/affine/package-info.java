/** The affine functions, one a file. */
@Internal
@NullMarked
package dev.switchback.formula.atoms.affine;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
