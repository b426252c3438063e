package dev.switchback.formula.evaluate;

import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Index;
import java.util.stream.IntStream;

/** The heap that one run's result takes: as arrays, as a tree of values, and as JSON. */
final class ResultSize {
  /** A variable's entry is also in x, with its name, and a constraint's has several figures. */
  static final int VARIABLE_OR_ROW = 180;

  static final int OUTPUT = 120;

  /** A label is a key in a map, and its text is written and then copied. */
  private static final int KEY_BYTES = 50;

  private static final int CHARACTER_BYTES = 4;
  private static final int SAMPLED_LABELS = 1000;

  private ResultSize() {}

  static double of(Axes axes, int entryBytes) {
    double characters = 0;
    double size = 1;
    for (Index index : axes.indices()) {
      size *= index.size();
      characters += index.isLabelled() ? meanLength(index) : 0;
    }
    return size * (entryBytes + (characters > 0 ? KEY_BYTES + CHARACTER_BYTES * characters : 0));
  }

  private static double meanLength(Index index) {
    return IntStream.iterate(0, i -> i < index.size(), i -> i + 1 + index.size() / SAMPLED_LABELS)
        .map(i -> index.label(i).length())
        .average()
        .orElse(0);
  }
}
