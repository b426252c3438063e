/** Plans a problem and drives its method: stopping, limits, progress and the result. */
package dev.switchback.solve;
