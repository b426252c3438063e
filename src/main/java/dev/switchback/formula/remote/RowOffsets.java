package dev.switchback.formula.remote;

import dev.switchback.formula.data.RemoteValue;

/**
 * The difference between each row of a matrix and a vector of variables, of which only the length
 * can be taken.
 *
 * @param points the vector, with the matrix's columns as its factors
 */
record RowOffsets(RowScope scope, RowAffine points) implements RemoteValue {
  @Override
  public String description() {
    return "a registered table less variables, which only norm2(…, axis=1) takes";
  }
}
