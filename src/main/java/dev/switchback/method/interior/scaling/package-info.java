/** Scales a conic program, so that the interior method's steps do not depend on its units. */
@Internal
package dev.switchback.method.interior.scaling;

import dev.switchback.Internal;
