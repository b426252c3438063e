/** How terms describe themselves to the engines and the verifier. */
@Internal
package dev.switchback.function.structure;

import dev.switchback.Internal;
