/** Programs as HiGHS and files hold them, and the way from an optimum to a vertex. */
@Internal
package dev.switchback.method.linear;

import dev.switchback.Internal;
