/** Balances the rows and columns of a conic program. */
@Internal
package dev.switchback.method.conic.scaling;

import dev.switchback.Internal;
