/** Results in the user's terms: named values, labels, the maximised objective, and sweeps. */
@Internal
@NullMarked
package dev.switchback.problem.result;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
