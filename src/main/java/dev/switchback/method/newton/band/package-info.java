/** Solves fits with kinked losses on working sets of rows and variables. */
@Internal
package dev.switchback.method.newton.band;

import dev.switchback.Internal;
