/** Native memory, and BLAS calls on it. */
@Internal
package dev.switchback.linalg.blas;

import dev.switchback.Internal;
