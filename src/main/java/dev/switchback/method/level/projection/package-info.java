/** The metric, the bundle of cuts, and the projection onto a level set. */
@Internal
package dev.switchback.method.level.projection;

import dev.switchback.Internal;
