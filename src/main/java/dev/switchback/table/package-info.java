/** Tables as the front ends see them: named, typed columns that are loaded on demand. */
@Internal
@NullMarked
package dev.switchback.table;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
