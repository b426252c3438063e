/** The primal-dual interior-point method. */
@Internal
package dev.switchback.method.interior;

import dev.switchback.Internal;
