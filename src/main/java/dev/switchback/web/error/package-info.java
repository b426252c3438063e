/** Every failure as an RFC 9457 problem document. */
@Internal
package dev.switchback.web.error;

import dev.switchback.Internal;
