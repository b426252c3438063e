package dev.switchback.model;

import dev.switchback.model.data.Dimensions;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A scalar, vector or matrix of unknowns.
 *
 * @param name empty for the one flat vector of a problem written as terms
 */
public record Variable(String name, Dimensions shape) {

  boolean anonymous() {
    return name.isEmpty() && !shape.labelled();
  }

  /** Such as {@code intercept}, {@code x[0]} and {@code ship[north,Leeds]}. */
  Stream<String> entryNames() {
    if (shape.axes().isEmpty()) {
      return Stream.of(name);
    }
    return IntStream.range(0, shape.size())
        .mapToObj(shape::label)
        .map(label -> name.isEmpty() ? label : name + "[" + label + "]");
  }
}
