/** Writes a program in conic form, scales it, and reads multipliers back from it. */
@Internal
package dev.switchback.method.interior.form;

import dev.switchback.Internal;
