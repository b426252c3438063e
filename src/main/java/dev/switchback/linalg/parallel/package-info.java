/** Fixed shards of work on idle cores. */
@Internal
package dev.switchback.linalg.parallel;

import dev.switchback.Internal;
