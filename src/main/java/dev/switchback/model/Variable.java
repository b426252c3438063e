package dev.switchback.model;

import dev.switchback.model.data.Dimensions;

/**
 * A scalar, vector or matrix of unknowns.
 *
 * @param name empty for the one flat vector of a problem written as terms
 * @param integers the entries that must be whole numbers, rising
 */
public record Variable(String name, Dimensions shape, int[] integers) {
  public Variable(String name, Dimensions shape) {
    this(name, shape, new int[0]);
  }

  boolean anonymous() {
    return name.isEmpty() && !shape.labelled();
  }

  /** Such as {@code intercept}, {@code x[0]} and {@code ship[north,Leeds]}. */
  String entryName(int entry) {
    if (shape.axes().isEmpty()) {
      return name;
    }
    return name.isEmpty() ? shape.label(entry) : name + "[" + shape.label(entry) + "]";
  }
}
