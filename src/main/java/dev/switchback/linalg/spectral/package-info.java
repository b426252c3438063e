/** Dense symmetric matrices on the heap: products, eigenvalues, and triangles as vectors. */
@Internal
package dev.switchback.linalg.spectral;

import dev.switchback.Internal;
