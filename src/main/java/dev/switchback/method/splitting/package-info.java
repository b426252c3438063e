/** Douglas–Rachford splitting, or ADMM, on the conic program. */
@Internal
package dev.switchback.method.splitting;

import dev.switchback.Internal;
