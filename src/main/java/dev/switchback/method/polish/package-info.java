/** What follows either engine: exact zeros and bounds, and the check for a minimum at infinity. */
@Internal
package dev.switchback.method.polish;

import dev.switchback.Internal;
