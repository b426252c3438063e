/** Removes rows and columns that cheap linear rules settle. */
@Internal
package dev.switchback.method.presolve;

import dev.switchback.Internal;
