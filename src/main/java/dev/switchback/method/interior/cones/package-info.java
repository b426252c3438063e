/** The cones of the interior method: barriers, scalings, correctors and step lengths. */
@Internal
package dev.switchback.method.interior.cones;

import dev.switchback.Internal;
