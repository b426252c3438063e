package dev.switchback.method.integer;

import dev.switchback.linalg.Vectors;
import dev.switchback.verify.duality.PieceDual;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The linear rows that stand for an outer form's cones and whole terms. Each holds on them. */
final class Cuts {
  /** A point is cut off if it misses by this share of the magnitudes in the cut. */
  private static final double VIOLATED = 1e-7;

  /** A cone binds if its dual vector weighs this share of the heaviest. */
  private static final double BINDS = 1e-7;

  /**
   * row ≥ 0.
   *
   * @param price what a unit of violation would gain in the objective, if that is known; else 0
   */
  record Cut(Affine row, double price) {}

  private final OuterForm form;
  private final List<Cut> all = new ArrayList<>();

  /** The cuts to seven digits, so that none is added twice. */
  private final Set<List<Float>> known = new HashSet<>();

  Cuts(OuterForm form) {
    this.form = form;
    form.firstCuts.forEach(row -> all.add(new Cut(row, 0)));
  }

  List<Cut> all() {
    return all;
  }

  /**
   * Cuts from the dual vectors of a subproblem, by member; an empty one gives none. With them, the
   * master has the subproblem's optimum at its assignment (Coey, Lubin and Vielma, 2020).
   */
  void addDuals(double[][] duals, double[] x) {
    double[] weights = new double[duals.length];
    for (int k = 0; k < duals.length; k++) {
      Affine[] entries = form.members.get(k).entries();
      for (int i = 0; i < duals[k].length; i++) {
        weights[k] += Math.abs(duals[k][i]) * entries[i].magnitude(x);
      }
    }
    double heaviest = Vectors.maxAbs(weights);
    for (int k = 0; k < duals.length; k++) {
      OuterForm.Member member = form.members.get(k);
      if (duals[k].length > 0 && weights[k] >= BINDS * heaviest) {
        for (double[] z : Tangents.of(member.cone()).implying(duals[k])) {
          add(k, z, Affine.sum(z, member.entries()), Vectors.norm(duals[k]) / Vectors.norm(z));
        }
      }
    }
  }

  /**
   * A whole term's cut, from multipliers in which it had the given weight; or its tangent.
   *
   * @param spare how much of the objective it may give up, to have fewer entries
   */
  void addMinorant(
      WholeTerms.Epigraph epigraph,
      double[] x,
      double weight,
      List<PieceDual> duals,
      double spare) {
    Affine dense = epigraph.cut(x, weight, duals);
    Affine row = dense.withoutSmall(form.implied, spare / (weight * dense.columns().length));
    add(-1 - epigraph.column(), row.values(), row, weight);
  }

  /** Cuts the point off from each cone and term that it misses, and says whether it missed any. */
  boolean separate(double[] x) {
    int before = all.size();
    for (int k = 0; k < form.members.size(); k++) {
      OuterForm.Member member = form.members.get(k);
      double[] r = member.at(x);
      if (member.cone().violation(r, 0) > 0) {
        for (double[] z : Tangents.of(member.cone()).near(r)) {
          Affine row = Affine.sum(z, member.entries());
          if (cutsOff(row, x) && add(k, z, row, 0)) {
            break;
          }
        }
      }
    }
    for (WholeTerms.Epigraph epigraph : form.epigraphs) {
      Affine row = epigraph.cut(x, 1, List.of());
      if (cutsOff(row, x)) {
        add(-1 - epigraph.column(), row.values(), row, 0);
      }
    }
    return all.size() > before;
  }

  private static boolean cutsOff(Affine row, double[] x) {
    return row.at(x) < -VIOLATED * row.magnitude(x);
  }

  private boolean add(int owner, double[] slopes, Affine row, double price) {
    List<Float> key = new ArrayList<>(List.of((float) owner, (float) row.constant()));
    Arrays.stream(row.columns()).forEach(j -> key.add((float) j));
    Arrays.stream(slopes).forEach(slope -> key.add((float) slope));
    return Vectors.isFinite(row.values())
        && Double.isFinite(row.constant())
        && known.add(key)
        && all.add(new Cut(row, Double.isFinite(price) ? price : 0));
  }
}
