/** The level method: mirror descent with memory, in a metric fitted to the data. */
package dev.switchback.method.level;
