/** The functions that prepare data: selections of tables, encodings and statistics. */
@Internal
@NullMarked
package dev.switchback.formula.tables;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
