/** Takes semidefinite blocks out of the KKT matrix, each on its smaller side. */
@Internal
package dev.switchback.method.interior.schur;

import dev.switchback.Internal;
