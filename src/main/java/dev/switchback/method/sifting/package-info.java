/** Sifting: solving on a working set of the variables, while the others stay at 0. */
@Internal
package dev.switchback.method.sifting;

import dev.switchback.Internal;
