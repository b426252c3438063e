/** What the service and Spark's processes both need: their messages, and the reading of text. */
@Internal
package dev.switchback.remote.driver;

import dev.switchback.Internal;
