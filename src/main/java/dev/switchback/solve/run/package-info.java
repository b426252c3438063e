/** The driver's records: the trace and the result. */
@Internal
package dev.switchback.solve.run;

import dev.switchback.Internal;
