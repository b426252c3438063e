/** LIBSVM and Matrix Market files. */
@Internal
@NullMarked
package dev.switchback.format.sparse;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
