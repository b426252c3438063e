/** Delimited text. */
@Internal
@NullMarked
package dev.switchback.format.csv;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
