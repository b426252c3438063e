/**
 * Programs with whole numbers. HiGHS's branch and cut searches a linear master, and outer
 * approximation adds the cuts that stand for whatever is not linear.
 */
@Internal
package dev.switchback.method.integer;

import dev.switchback.Internal;
