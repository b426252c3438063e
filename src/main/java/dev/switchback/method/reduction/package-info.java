/** Changes a program into an easier one, and maps its evidence back. */
@Internal
package dev.switchback.method.reduction;

import dev.switchback.Internal;
