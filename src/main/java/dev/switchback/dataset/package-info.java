/**
 * Uploaded tables. They are kept in the database in chunks, so that every replica has them, and
 * problems get their columns through {@link dev.switchback.dataset.DatasetAccess}.
 */
@NullMarked
package dev.switchback.dataset;

import org.jspecify.annotations.NullMarked;
