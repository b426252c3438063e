package dev.switchback.model;

import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.model.data.Dimensions;

/**
 * A scalar, vector or matrix of unknowns.
 *
 * @param name empty for the one flat vector of a problem written as terms
 * @param integers the entries that must be whole numbers, rising
 * @param symmetric whether x holds only its upper triangle, row by row
 */
public record Variable(String name, Dimensions shape, int[] integers, boolean symmetric) {
  public Variable(String name, Dimensions shape, int[] integers) {
    this(name, shape, integers, false);
  }

  public Variable(String name, Dimensions shape) {
    this(name, shape, new int[0]);
  }

  /** How many entries of x it takes. */
  int size() {
    return symmetric ? Symmetric.triangleSize(Symmetric.squareOrder(shape.size())) : shape.size();
  }

  boolean anonymous() {
    return name.isEmpty() && !shape.labelled();
  }

  /** Such as {@code intercept}, {@code x[0]} and {@code ship[north,Leeds]}. */
  String entryName(int entry) {
    if (shape.axes().isEmpty()) {
      return name;
    }
    String label = shape.label(symmetric ? inSquare(entry) : entry);
    return name.isEmpty() ? label : name + "[" + label + "]";
  }

  /** Counted from its end, the triangle's rows have 1, 2, 3, … entries. */
  private int inSquare(int entry) {
    int n = Symmetric.squareOrder(shape.size());
    int row = n - 1 - Symmetric.triangleOrder(size() - 1 - entry);
    return row * n + row + entry - Symmetric.place(n, row, row);
  }
}
