/** Functions of a matrix's eigenvalues and singular values. */
@Internal
package dev.switchback.formula.atoms.matrix;

import dev.switchback.Internal;
