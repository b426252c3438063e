/** Datasets that are registered by uri. Their files stay where they are, and are only ever read. */
@Internal
package dev.switchback.dataset.registered;

import dev.switchback.Internal;
