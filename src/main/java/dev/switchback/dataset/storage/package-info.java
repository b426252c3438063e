/** Datasets in the database, and the cache of what is loaded from them. */
@Internal
@NullMarked
package dev.switchback.dataset.storage;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
