/** An objective as smooth parts plus a separable penalty, with its Hessians and multipliers. */
@Internal
package dev.switchback.method.newton.objective;

import dev.switchback.Internal;
