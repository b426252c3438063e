/** Weak duality and recession, evaluated on the user's own data. */
@Internal
package dev.switchback.verify.duality;

import dev.switchback.Internal;
