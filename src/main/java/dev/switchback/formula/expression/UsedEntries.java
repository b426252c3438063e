package dev.switchback.formula.expression;

import dev.switchback.formula.data.Operand;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Which entries of each expression the objectives and the constraints use. Only those have a
 * domain: log(x)[0] asks nothing of x[1]. Expressions with no domain below them are not followed.
 */
public final class UsedEntries {
  private final IdentityHashMap<Atom, BitSet> used = new IdentityHashMap<>();

  /** From the arrays that are used whole. */
  UsedEntries(List<Operand> roots) {
    List<Atom> order = new ArrayList<>();
    for (Operand root : roots) {
      if (root instanceof Expression expression && expression.hasDomain()) {
        visit(expression.atom(), order);
        used.put(expression.atom(), all(root));
      }
    }
    // Each comes before its arguments, so its own entries are complete when they are passed on.
    Collections.reverse(order);
    for (Atom atom : order) {
      for (int k = 0; k < atom.arguments().size(); k++) {
        if (atom.argument(k) instanceof Expression inner
            && inner.hasDomain()
            && !of(atom).isEmpty()) {
          of(inner.atom()).or(atom.reads(k, of(atom)));
        }
      }
    }
  }

  private void visit(Atom atom, List<Atom> order) {
    if (used.putIfAbsent(atom, new BitSet()) == null) {
      for (Operand argument : atom.arguments()) {
        if (argument instanceof Expression inner && inner.hasDomain()) {
          visit(inner.atom(), order);
        }
      }
      order.add(atom);
    }
  }

  private BitSet of(Atom atom) {
    return Objects.requireNonNull(used.get(atom));
  }

  /** Those of a function that has a domain, unless all are used. */
  Optional<BitSet> partOf(Atom atom) {
    return Optional.ofNullable(used.get(atom))
        .filter(entries -> atom.hasDomain() && entries.cardinality() < atom.axes().size());
  }

  static BitSet all(Operand operand) {
    BitSet all = new BitSet();
    all.set(0, operand.axes().size());
    return all;
  }

  /** Where each of the entries comes from. A place below 0 stands for none. */
  public static BitSet sources(BitSet entries, IntUnaryOperator source) {
    return entries.stream()
        .map(source)
        .filter(k -> k >= 0)
        .collect(BitSet::new, BitSet::set, BitSet::or);
  }

  /** The entries, among so many, that meet a test. */
  public static BitSet where(int size, IntPredicate test) {
    return IntStream.range(0, size).filter(test).collect(BitSet::new, BitSet::set, BitSet::or);
  }
}
