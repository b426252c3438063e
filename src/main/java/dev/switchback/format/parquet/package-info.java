/** Parquet files. */
@Internal
@NullMarked
package dev.switchback.format.parquet;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
