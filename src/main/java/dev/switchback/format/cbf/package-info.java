/** The Conic Benchmark Format, converted to a problem with cone constraints. */
@Internal
@NullMarked
package dev.switchback.format.cbf;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
