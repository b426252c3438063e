/** JSON parsed within a memory limit, with a pointer to every value. */
@Internal
@NullMarked
package dev.switchback.problem.json;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
