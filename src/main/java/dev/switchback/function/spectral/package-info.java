/** Convex functions of the eigenvalues or singular values of an affine matrix. */
@Internal
package dev.switchback.function.spectral;

import dev.switchback.Internal;
