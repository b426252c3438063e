/** A study's client: its functions, and the check that its rounds are convex. */
@Internal
package dev.switchback.solve.study;

import dev.switchback.Internal;
