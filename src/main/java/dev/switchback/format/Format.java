package dev.switchback.format;

/** The kinds of file that hold a table. */
public enum Format {
  CSV,
  LIBSVM,
  NPY,
  MATRIX_MARKET,
  XLSX,
  PARQUET,
  NPZ,
  /** Records: an array of objects, or one object a line. */
  JSON
}
