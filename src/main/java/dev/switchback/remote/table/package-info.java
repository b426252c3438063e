/**
 * Tables that stay in their files: where they lie, expressions over their columns, and the folds
 * that a cluster runs over their rows. Spark's executors load this package, so it uses neither
 * Spring nor Spark.
 */
@Internal
package dev.switchback.remote.table;

import dev.switchback.Internal;
