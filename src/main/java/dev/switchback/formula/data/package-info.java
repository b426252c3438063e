/** The values that a model's data takes: labelled arrays, tables, and how their axes meet. */
@Internal
@NullMarked
package dev.switchback.formula.data;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
