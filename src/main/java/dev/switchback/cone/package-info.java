/** The convex cones, one class each. */
@Internal
package dev.switchback.cone;

import dev.switchback.Internal;
