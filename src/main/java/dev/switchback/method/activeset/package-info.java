/** The primal-dual active-set method, for strictly convex quadratic programs. */
@Internal
package dev.switchback.method.activeset;

import dev.switchback.Internal;
