package dev.switchback.formula.data;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * From an entry of one array to an entry of another, as a sum with a term for each coordinate.
 * Subscripts, broadcasting, transposing and reducing are all of this form, at any rank.
 */
public final class Offsets implements IntUnaryOperator {
  private final Axes from;
  private final Axes to;
  private final int start;
  private final Term[] terms;

  private record Term(int stride, int length, IntUnaryOperator position, int targetStride) {}

  private Offsets(Axes from, Axes to, int start, Term[] terms) {
    this.from = from;
    this.to = to;
    this.start = start;
    this.terms = terms;
  }

  /** Sends every entry to the first. */
  public static Offsets between(Axes from, Axes to) {
    return new Offsets(from, to, 0, new Term[0]);
  }

  /** Keeps every coordinate but one, for two shapes of one rank. */
  public static Offsets along(Axes from, Axes to, int axis, IntUnaryOperator position) {
    Offsets offsets = between(from, to);
    for (int k = 0; k < from.rank(); k++) {
      offsets = offsets.with(k, k, k == axis ? position : i -> i);
    }
    return offsets;
  }

  /** The coordinate on the target's axis is a function of that on the given one. */
  public Offsets with(int axis, int targetAxis, IntUnaryOperator position) {
    Term[] more = Arrays.copyOf(terms, terms.length + 1);
    more[terms.length] =
        new Term(from.stride(axis), from.get(axis).size(), position, to.stride(targetAxis));
    return new Offsets(from, to, start, more);
  }

  /** The coordinate on the target's axis is fixed. */
  public Offsets at(int targetAxis, int position) {
    return new Offsets(from, to, start + position * to.stride(targetAxis), terms);
  }

  @Override
  public int applyAsInt(int entry) {
    int sum = start;
    for (Term term : terms) {
      sum += term.targetStride * term.position.applyAsInt(entry / term.stride % term.length);
    }
    return sum;
  }

  /** For a sparse matrix, whose entries an int cannot count. */
  int applyAsInt(long entry) {
    int sum = start;
    for (Term term : terms) {
      sum +=
          term.targetStride * term.position.applyAsInt((int) (entry / term.stride % term.length));
    }
    return sum;
  }
}
