/** Sharded products whose results do not depend on the thread count. */
@Internal
package dev.switchback.linalg.dense;

import dev.switchback.Internal;
