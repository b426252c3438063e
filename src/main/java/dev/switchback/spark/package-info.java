/** Runs Spark's driver as a process of its own, and says which places each tenant may read. */
@Internal
package dev.switchback.spark;

import dev.switchback.Internal;
