/** The switching methods as an engine: their constants, and the checks around a run. */
@Internal
package dev.switchback.solve.switching;

import dev.switchback.Internal;
