/** Limits for each tenant, and fair shares of the limits that all have together. */
@Internal
package dev.switchback.tenant;

import dev.switchback.Internal;
