/** Turns references to datasets into matrices, columns and tables. */
@Internal
@NullMarked
package dev.switchback.dataset.reference;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
