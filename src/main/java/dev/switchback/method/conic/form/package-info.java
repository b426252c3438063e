/** Writes a program in conic form, and reads multipliers back from it. */
@Internal
package dev.switchback.method.conic.form;

import dev.switchback.Internal;
