/**
 * Formulas over tables that stay on Spark. Their values describe one row, and never hold any. A
 * reduction over the rows gives an ordinary value.
 */
@Internal
package dev.switchback.formula.remote;

import dev.switchback.Internal;
