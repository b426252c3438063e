/** The service's side of a registered table: its statistics, and row terms over it. */
@Internal
package dev.switchback.remote;

import dev.switchback.Internal;
