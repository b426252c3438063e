/** Who is let in: API keys, the same-site check and trusted proxies. */
@Internal
package dev.switchback.web.access;

import dev.switchback.Internal;
