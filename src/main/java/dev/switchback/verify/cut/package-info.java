/** Cuts, which only this package can make: from the user's data, or from other cuts. */
@Internal
package dev.switchback.verify.cut;

import dev.switchback.Internal;
