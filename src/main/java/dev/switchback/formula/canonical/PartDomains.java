package dev.switchback.formula.canonical;

import dev.switchback.model.term.SymmetryCheck;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The parts that need an argument of at least 0. A term or a cone holds its own entries to that. An
 * entry that a coefficient of 0 or an infinite bound kept out of them all still has its domain.
 */
final class PartDomains {
  /** The entries that no term or cone holds yet. */
  private final Map<RestrictedPart, BitSet> uncovered = new LinkedHashMap<>();

  /** Likewise the matrices that must be semidefinite. Forms are compared by identity. */
  private final Map<LinearForm, SymmetryCheck> matrices = new LinkedHashMap<>();

  void add(LinearForm matrix, SymmetryCheck check) {
    matrices.put(matrix, check);
  }

  void cover(LinearForm matrix) {
    matrices.remove(matrix);
  }

  Map<LinearForm, SymmetryCheck> uncoveredMatrices() {
    return new LinkedHashMap<>(matrices);
  }

  void add(RestrictedPart part) {
    BitSet all = new BitSet();
    all.set(0, part.size());
    uncovered.put(part, all);
  }

  void cover(RestrictedPart part, int[] entries) {
    BitSet left = uncovered.get(part);
    if (left != null) {
      Arrays.stream(entries).forEach(left::clear);
    }
  }

  /** The arguments of the entries that are left. */
  List<LinearForm> uncovered() {
    List<LinearForm> arguments = new ArrayList<>();
    uncovered.forEach(
        (part, left) -> {
          if (!left.isEmpty()) {
            part.nonNegative().forEach(each -> arguments.add(each.select(left.stream().toArray())));
          }
        });
    return arguments;
  }
}
