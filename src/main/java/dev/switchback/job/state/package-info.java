/** A job's stored state, its transitions, and the attempts that run in this process. */
@Internal
package dev.switchback.job.state;

import dev.switchback.Internal;
