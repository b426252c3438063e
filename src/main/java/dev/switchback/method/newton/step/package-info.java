/** Quadratic models of the smooth part, and the steps that minimise them with the penalty. */
@Internal
package dev.switchback.method.newton.step;

import dev.switchback.Internal;
