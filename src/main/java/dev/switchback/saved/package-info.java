/** Saved models: formulas with default data and settings, in versions, called with new data. */
@Internal
package dev.switchback.saved;

import dev.switchback.Internal;
