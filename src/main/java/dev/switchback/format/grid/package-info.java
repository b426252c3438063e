/**
 * Finds the table among the titles, headers and notes of a CSV file or a worksheet, and reads it.
 */
@Internal
@NullMarked
package dev.switchback.format.grid;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
