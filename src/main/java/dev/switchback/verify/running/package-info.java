/** The switching methods' evidence: running sums of cuts in O(n) memory, and what they prove. */
@Internal
package dev.switchback.verify.running;

import dev.switchback.Internal;
