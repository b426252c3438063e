/** The interior engine's Newton path, for objectives with a smooth part. */
@Internal
package dev.switchback.method.newton;

import dev.switchback.Internal;
