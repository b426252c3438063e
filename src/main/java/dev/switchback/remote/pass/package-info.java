/** What an executor keeps of a row term, and what it does with that in a pass. */
@Internal
package dev.switchback.remote.pass;

import dev.switchback.Internal;
