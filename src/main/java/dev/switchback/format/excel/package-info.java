/** Excel workbooks. */
@Internal
@NullMarked
package dev.switchback.format.excel;

import dev.switchback.Internal;
import org.jspecify.annotations.NullMarked;
