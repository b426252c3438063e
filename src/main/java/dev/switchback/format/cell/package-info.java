/** What a cell holds: numbers, dates and missing values as people write them. */
@Internal
@NullMarked
package dev.switchback.format.cell;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
