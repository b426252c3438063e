/** Callbacks: signed messages that a job has ended, kept in the store until they are delivered. */
@Internal
package dev.switchback.job.callback;

import dev.switchback.Internal;
