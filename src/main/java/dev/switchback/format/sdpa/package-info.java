/** Semidefinite programs in SDPA's sparse format. */
@Internal
package dev.switchback.format.sdpa;

import dev.switchback.Internal;
