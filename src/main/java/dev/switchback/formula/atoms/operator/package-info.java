/** The operators: sums, products, and rearrangements of entries. */
@Internal
@NullMarked
package dev.switchback.formula.atoms.operator;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
