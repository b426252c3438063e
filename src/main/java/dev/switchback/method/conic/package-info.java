/** The conic program, which engines and exports read. */
@Internal
package dev.switchback.method.conic;

import dev.switchback.Internal;
