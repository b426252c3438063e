/** Numbers without labels: dense, sparse or stored, computed on demand within a budget. */
@Internal
@NullMarked
package dev.switchback.formula.array;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
