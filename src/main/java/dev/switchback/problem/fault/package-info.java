/** Collecting, placing and wording the faults of a request. */
@Internal
@NullMarked
package dev.switchback.problem.fault;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
