/** The supernodal LDLᵀ factorisation and its ordering. */
@Internal
package dev.switchback.linalg.sparse;

import dev.switchback.Internal;
