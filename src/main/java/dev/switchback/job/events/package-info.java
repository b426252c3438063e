/** Requests that stay open while a job runs: long polls and server-sent events. */
@Internal
package dev.switchback.job.events;

import dev.switchback.Internal;
