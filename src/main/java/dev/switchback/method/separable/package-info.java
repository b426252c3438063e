/** An interior-point method that keeps bounds and smooth losses on its matrix's diagonal. */
@Internal
package dev.switchback.method.separable;

import dev.switchback.Internal;
