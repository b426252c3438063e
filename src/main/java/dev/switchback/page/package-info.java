/** What the page at {@code /} needs from the server: the picture of a problem in two variables. */
@NullMarked
package dev.switchback.page;

import org.jspecify.annotations.NullMarked;
