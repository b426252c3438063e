/** Sums of many small log-sum-exps, as in multinomial and conditional logit models. */
@Internal
package dev.switchback.function.softmax;

import dev.switchback.Internal;
