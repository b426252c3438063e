package dev.switchback.format.cbf;

import dev.switchback.format.common.Refusals;
import dev.switchback.format.text.LineReader;
import dev.switchback.linalg.spectral.Symmetric;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import tools.jackson.databind.node.ObjectNode;

/**
 * The semidefinite parts of a CBF file. Each matrix variable's lower triangle, by columns, follows
 * the scalar variables. An entry off the diagonal stands for its mirror too.
 */
final class CbfMatrices {
  /** Stands in place of a row for the objective. */
  static final int OBJECTIVE = -1;

  /** What an entry of a matrix variable takes here and in the JSON. */
  private static final long VARIABLE_BYTES = 300;

  private final LineReader lines;
  private final LongConsumer memory;
  private final List<SymmetricEntries> variables = new ArrayList<>();
  private final List<SymmetricEntries> inequalities = new ArrayList<>();

  /** Where each triangle starts among all of them, and where the last ends. */
  private final List<Integer> starts = new ArrayList<>(List.of(0));

  private final Map<Integer, List<Coefficient>> coefficients = new HashMap<>();
  private final Set<Long> given = new HashSet<>();

  private record Coefficient(int place, double value) {}

  CbfMatrices(LineReader lines, LongConsumer memory) {
    this.lines = lines;
    this.memory = memory;
  }

  /** The entries of all the triangles. */
  int entries() {
    return starts.get(starts.size() - 1);
  }

  /** A line of PSDVAR. */
  void declareVariable(String word) {
    SymmetricEntries matrix = block(word);
    long end = (long) entries() + Symmetric.triangleSize(matrix.order());
    if (end > Integer.MAX_VALUE / 4) {
      throw Refusals.tooLarge(
          "Line %d: the matrix variables have %,d entries, past what any problem may have. Correct their sizes.",
          lines.number(), end);
    }
    memory.accept(VARIABLE_BYTES * (end - entries()));
    variables.add(matrix);
    starts.add((int) end);
  }

  /** A line of PSDCON. */
  void declareInequality(String word) {
    inequalities.add(block(word));
  }

  private SymmetricEntries block(String word) {
    long order = lines.whole(word);
    if (order == 0) {
      throw lines.fault("a matrix has the size 0. Give each at least 1.");
    }
    return new SymmetricEntries(order, false, memory);
  }

  /** The end of a line of FCOORD or OBJFCOORD: the matrix variable, two indices and the value. */
  void addCoefficient(int row, List<String> words) {
    int matrix = index(words.get(0), variables.size(), "PSDVAR declares %d matrices");
    int order = variables.get(matrix).order();
    int i = position(words.get(1), order);
    int j = position(words.get(2), order);
    int place = starts.get(matrix) + Symmetric.place(order, i, j);
    requireFirst(given.add((long) row * entries() + place), i, j);
    coefficients
        .computeIfAbsent(row, key -> new ArrayList<>())
        .add(new Coefficient(place, (i == j ? 1 : 2) * lines.finite(words.get(3))));
  }

  /** A line of HCOORD or DCOORD, which starts with the inequality and ends with an entry. */
  void addEntry(int variable, List<String> words) {
    SymmetricEntries matrix =
        inequalities.get(index(words.get(0), inequalities.size(), "PSDCON declares %d matrices"));
    int last = words.size() - 1;
    int i = position(words.get(last - 2), matrix.order());
    int j = position(words.get(last - 1), matrix.order());
    requireFirst(matrix.put(variable, i, j, lines.finite(words.get(last))), i, j);
  }

  private void requireFirst(boolean first, int i, int j) {
    if (!first) {
      throw lines.fault(
          "the entry (%d, %d) or its mirror was given before, which CBF forbids. Give one triangle, and each entry once.",
          i, j);
    }
  }

  private int position(String word, int order) {
    return index(word, order, "the matrix has %d rows");
  }

  private int index(String word, int length, String limit) {
    long index = lines.whole(word);
    if (index >= length) {
      throw lines.fault("the index is %d, but %s. Count from 0.", index, limit.formatted(length));
    }
    return (int) index;
  }

  /** A row's or the objective's Σ ⟨F_j, X_j⟩, after so many scalar variables. */
  AffineRow row(int row, int scalars) {
    List<Coefficient> own = coefficients.getOrDefault(row, List.of());
    return new AffineRow(
        own.stream().mapToInt(each -> scalars + each.place()).toArray(),
        own.stream().mapToDouble(Coefficient::value).toArray(),
        0);
  }

  /** The cones of the variables and of the inequalities, among so many variables in all. */
  List<ObjectNode> constraints(int scalars, int count) {
    List<ObjectNode> constraints = new ArrayList<>();
    for (int k = 0; k < variables.size(); k++) {
      SymmetricEntries matrix = variables.get(k);
      int variable = scalars + starts.get(k);
      for (int j = 0; j < matrix.order(); j++) {
        for (int i = j; i < matrix.order(); i++) {
          matrix.put(variable++, i, j, 1);
        }
      }
      constraints.add(matrix.constraint("PSDVAR " + k, count));
    }
    IntStream.range(0, inequalities.size())
        .forEach(k -> constraints.add(inequalities.get(k).constraint("PSDCON " + k, count)));
    return constraints;
  }
}
