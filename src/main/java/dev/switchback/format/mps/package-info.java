/** Linear and quadratic programs in MPS and QPS. */
@Internal
@NullMarked
package dev.switchback.format.mps;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
