/** The dual of a separable objective under few linear rows, which has one variable for each row. */
@Internal
package dev.switchback.method.newton.dual;

import dev.switchback.Internal;
