/** Keys of one or more columns: their order, their groups, and look-ups by them. */
@Internal
@NullMarked
package dev.switchback.formula.keys;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
