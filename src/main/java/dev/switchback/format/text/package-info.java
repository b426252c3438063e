/** Files as characters: encodings and lines. */
@Internal
@NullMarked
package dev.switchback.format.text;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
