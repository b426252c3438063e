/** The queue and its workers: admission, attempts, and recovery after a crash. */
@Internal
package dev.switchback.job.queue;

import dev.switchback.Internal;
