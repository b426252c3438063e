/** Dense and sparse matrices and their factorisations. Only this package touches ND4J or BLAS. */
package dev.switchback.linalg;
