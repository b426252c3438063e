/** What every engine offers to the planner and the driver. */
@Internal
package dev.switchback.method.engine;

import dev.switchback.Internal;
