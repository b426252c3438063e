/**
 * HiGHS's C API, called in a helper process, so that a crash or a runaway search costs only its
 * job. The only package that touches HiGHS.
 */
@Internal
package dev.switchback.highs;

import dev.switchback.Internal;
