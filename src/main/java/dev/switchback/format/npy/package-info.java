/** NumPy arrays. */
@Internal
@NullMarked
package dev.switchback.format.npy;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
