/** The text of a model: tokens, the parser, its syntax tree, and faults with their places. */
@Internal
@NullMarked
package dev.switchback.formula.syntax;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
