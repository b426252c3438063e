/** Solves programs with tall terms in a few passes over their rows, by way of small programs. */
@Internal
package dev.switchback.method.fewpass;

import dev.switchback.Internal;
