/** The verifier, which alone turns points and evidence into a status and a scope. */
@Internal
package dev.switchback.verify;

import dev.switchback.Internal;
