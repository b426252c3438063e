/** Data that is not loaded yet, its shapes, and the memory that it will take. */
@Internal
@NullMarked
package dev.switchback.model.data;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
