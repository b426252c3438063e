/** Losses of one residual, one a file. */
@Internal
package dev.switchback.function.loss;

import dev.switchback.Internal;
