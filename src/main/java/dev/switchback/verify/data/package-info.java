/** What the verifier reads from the data alone: scales, lengths, bounds and dependence. */
@Internal
package dev.switchback.verify.data;

import dev.switchback.Internal;
