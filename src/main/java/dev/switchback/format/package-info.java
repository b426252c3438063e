/**
 * Readers of the files that users have: CSV, workbooks, Parquet, LIBSVM, NumPy and Matrix Market as
 * tables, MPS and QPS as problems. A reader gives the right numbers or a refusal that names the
 * place and the remedy.
 */
@NullMarked
package dev.switchback.format;

import org.jspecify.annotations.NullMarked;
