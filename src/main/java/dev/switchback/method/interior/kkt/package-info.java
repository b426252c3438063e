/** Solves the KKT systems of the interior method. */
@Internal
package dev.switchback.method.interior.kkt;

import dev.switchback.Internal;
