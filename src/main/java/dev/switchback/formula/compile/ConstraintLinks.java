package dev.switchback.formula.compile;

import dev.switchback.formula.canonical.VariableBounds;
import dev.switchback.formula.evaluate.Relation;
import dev.switchback.model.report.Presentation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where the entries of the user's constraints went in the model, so that results can name them. */
final class ConstraintLinks {
  /** By the model's constraint. Those of auxiliary variables have none. */
  private final Map<Integer, RowLink> rows = new HashMap<>();

  /** The semidefinite cone of each relation that has one. */
  private final Map<Integer, Integer> cones = new HashMap<>();

  private final List<BoundLink> bounds = new ArrayList<>();
  private @Nullable DomainLink domain;

  /** From the multiplier of a row to that of the user's entry. */
  @FunctionalInterface
  interface Conversion {
    double apply(int row, double multiplier);
  }

  /** Row i of one of the model's constraints stands for the entry first + i. */
  record RowLink(int relation, int first, Conversion conversion) {}

  /** Each entry is a multiple of one variable, and bounds it. */
  record BoundLink(int relation, BoundedForm form) {
    int variable(int entry) {
      return form.form().coefficients().column(entry);
    }

    double factor(int entry) {
      return form.form().coefficients().value(entry);
    }
  }

  /** A scalar constraint on this multiple of the domain's total or radius. */
  record DomainLink(int relation, double factor) {}

  void add(int constraint, RowLink link) {
    rows.put(constraint, link);
  }

  /** The cone's value is −λ_min, and the relation's λ_min. */
  void addCone(int constraint, int relation) {
    cones.put(relation, constraint);
    add(constraint, new RowLink(relation, 0, (row, multiplier) -> -multiplier));
  }

  int coneOf(int relation) {
    return cones.getOrDefault(relation, -1);
  }

  void add(BoundLink link) {
    bounds.add(link);
  }

  void set(DomainLink link) {
    domain = link;
  }

  /**
   * For each of the user's constraints, its entries' multipliers; null where they are not known.
   */
  double[] @Nullable [] multipliers(
      List<Relation> relations,
      VariableBounds box,
      double @Nullable [][] ofRows,
      double @Nullable [] ofDomain,
      @Nullable Double ofTotal) {
    double[][] all =
        relations.stream().map(r -> new double[r.axes().size()]).toArray(double[][]::new);
    BitSet unknown = new BitSet();
    rows.forEach(
        (constraint, link) -> {
          double[] own = ofRows == null ? null : ofRows[constraint];
          unknown.set(link.relation, unknown.get(link.relation) || own == null);
          for (int i = 0; own != null && i < own.length; i++) {
            all[link.relation][link.first + i] += link.conversion.apply(i, own[i]);
          }
        });
    if (ofDomain == null) {
      bounds.forEach(link -> unknown.set(link.relation));

    } else {
      addDomain(all, box, ofDomain.clone());
    }
    if (domain != null && ofTotal != null) {
      all[domain.relation][0] += ofTotal / domain.factor;
    } else if (domain != null) {
      unknown.set(domain.relation);
    }
    double[] @Nullable [] known = all;
    unknown.stream().forEach(relation -> known[relation] = null);
    return known;
  }

  /** Each variable's multiplier goes to the first entry that sets the bound which it presses on. */
  private void addDomain(double[][] all, VariableBounds box, double[] left) {

    for (BoundLink link : bounds) {
      for (int i = 0; i < link.form.lower().length; i++) {
        int j = link.variable(i);
        if (left[j] != 0 && sets(link, i, left[j] > 0, box)) {
          all[link.relation][i] += left[j] / link.factor(i);
          left[j] = 0;
        }
      }
    }
  }

  private static boolean sets(BoundLink link, int entry, boolean upper, VariableBounds box) {
    int j = link.variable(entry);
    double bound = link.form.variableBound(entry, upper);
    return Double.isFinite(bound) && bound == (upper ? box.upper(j) : box.lower(j));
  }

  /** A kinked entry is a row whose two bounds move together, and so has no one factor. */
  Presentation.@Nullable RowSource source(int constraint, int row) {
    RowLink link = rows.get(constraint);
    double factor = link == null ? Double.NaN : link.conversion.apply(row, 1);
    return link != null && factor == -link.conversion.apply(row, -1)
        ? new Presentation.RowSource(link.relation, link.first + row, factor)
        : null;
  }

  boolean isAuxiliary(int constraint) {
    return !rows.containsKey(constraint);
  }

  /**
   * The user's entries behind a row of a conflict: its own, and a total or a radius in the domain.
   *
   * @return pairs of a relation and an entry
   */
  List<int[]> entries(int constraint, int row) {
    List<int[]> entries = new ArrayList<>();
    RowLink link = rows.get(constraint);
    if (link != null) {
      entries.add(new int[] {link.relation, link.first + row});
    }
    if (domain != null) {
      entries.add(new int[] {domain.relation, 0});
    }
    return entries;
  }

  /** Likewise for the bounds that have a multiplier. A sign such as x ≥ 0 is not named. */
  List<int[]> bounds(double[] ofDomain, VariableBounds box) {
    List<int[]> entries = new ArrayList<>();
    for (BoundLink bound : bounds) {
      for (int i = 0; i < bound.form.lower().length; i++) {
        double multiplier = ofDomain[bound.variable(i)];
        if (multiplier != 0 && blocks(bound, i, multiplier > 0, box)) {
          entries.add(new int[] {bound.relation, i});
        }
      }
    }
    return entries;
  }

  private static boolean blocks(BoundLink link, int entry, boolean upper, VariableBounds box) {
    return sets(link, entry, upper, box) && (upper || link.form.variableBound(entry, false) != 0);
  }
}
