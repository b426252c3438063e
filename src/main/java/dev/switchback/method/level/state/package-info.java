/** The program as the level method sees it, its trial points and its tuning. */
@Internal
package dev.switchback.method.level.state;

import dev.switchback.Internal;
