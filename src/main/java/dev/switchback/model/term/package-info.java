/** Terms whose data is not loaded yet. Each estimates its memory and builds its function. */
@Internal
@NullMarked
package dev.switchback.model.term;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
