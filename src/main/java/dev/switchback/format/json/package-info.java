/** Tables as JSON records. */
@Internal
@NullMarked
package dev.switchback.format.json;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
