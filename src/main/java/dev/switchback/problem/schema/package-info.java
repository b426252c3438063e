/** Each JSON object is declared once, by its fields. The reader and OpenAPI both work from that. */
@Internal
@NullMarked
package dev.switchback.problem.schema;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
