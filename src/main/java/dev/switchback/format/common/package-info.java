/** What every reader shares: the spooled input, the builder of the result and the refusals. */
@Internal
@NullMarked
package dev.switchback.format.common;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
