/** Linear and quadratic programs in MPS, QPS and LP, which share one model. */
@Internal
@NullMarked
package dev.switchback.format.mps;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
