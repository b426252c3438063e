/** Chooses the engine, and settles its tolerances. */
@Internal
package dev.switchback.solve.plan;

import dev.switchback.Internal;
