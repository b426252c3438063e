package dev.switchback.method.integer;

import dev.switchback.cone.ExponentialCone;
import dev.switchback.cone.PowerCone;
import dev.switchback.cone.RotatedCone;
import dev.switchback.cone.SecondOrderCone;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.function.structure.Cone;
import dev.switchback.function.structure.Piece;
import dev.switchback.geometry.Box;
import dev.switchback.highs.LinearProgram;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.linear.RowList;
import dev.switchback.verify.duality.DualMinorant;
import dev.switchback.verify.duality.Multipliers;
import dev.switchback.verify.duality.PieceDual;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * An outer form within some bounds, as a continuous program: as a rule, with its integers fixed.
 * What that fixes in turn becomes bounds, as rows such as 0 ≤ x ≤ 0 would leave no interior.
 */
final class Subproblem {
  /** Bounds that cross by this share of their size meet. */
  private static final double MEET = 1e-9;

  private static final int PASSES = 4;

  private final OuterForm form;
  private final double[] lower;
  private final double[] upper;
  private final int n;

  /** The members that are left, by cone. Their constraints come first, in this order. */
  private final Map<Cone, List<Integer>> groups = new LinkedHashMap<>();

  /** By column, the folded row that gave its lower bound, and the one that gave its upper. */
  private final Map<Integer, Affine> lowerSources = new HashMap<>();

  private final Map<Integer, Affine> upperSources = new HashMap<>();

  private LinearProgram rows;
  private boolean empty;

  Subproblem(OuterForm form, double[] lower, double[] upper) {
    this.form = form;
    this.lower = lower.clone();
    this.upper = upper.clone();
    n = lower.length;
    rows = form.linear;
    fold();
    RowList all = new RowList();
    all.copyAll(rows);
    for (int k = 0; k < form.members.size(); k++) {
      if (!addCollapsed(form.members.get(k), all)) {
        groups.computeIfAbsent(form.members.get(k).cone(), cone -> new ArrayList<>()).add(k);
      }
    }
    rows = all.in(rows);
    fold();
  }

  /** Whether the linear rows alone rule out every point. */
  boolean isEmpty() {
    return empty;
  }

  /** Turns the rows with one free column into bounds, and drops those with none. */
  private void fold() {
    for (int pass = 0, before = -1; pass < PASSES && rows.rows() != before; pass++) {
      before = rows.rows();
      RowList left = new RowList();
      for (int i = 0; i < before; i++) {
        if (!folded(i)) {
          left.copy(rows, i, 1);
        }
      }
      rows = left.in(rows);
    }
  }

  private boolean folded(int i) {
    int free = -1;
    double fixed = 0;
    double size = 0;
    for (int at = rows.matrix().start(i); at < rows.matrix().start(i + 1); at++) {
      int j = rows.matrix().column(at);
      double a = rows.matrix().value(at);
      if (lower[j] == upper[j]) {
        fixed += a * lower[j];
        size += Math.abs(a * lower[j]);
      } else if (a != 0 && free >= 0) {
        return false;
      } else if (a != 0) {
        free = at;
      }
    }
    double least = rows.atLeast()[i] - fixed;
    double most = rows.atMost()[i] - fixed;
    if (free < 0) {
      empty |= least > MEET * size || most < -MEET * size;
      return true;
    }
    int j = rows.matrix().column(free);
    double a = rows.matrix().value(free);
    double from = Math.max(lower[j], (a > 0 ? least : most) / a);
    double to = Math.min(upper[j], (a > 0 ? most : least) / a);
    empty |= from - to > MEET * (Math.abs(from) + size / Math.abs(a));
    Affine source = Affine.row(rows.matrix(), i, 0).times(1 / a);
    if (from > lower[j]) {
      lowerSources.put(j, source);
    }
    if (to < upper[j]) {
      upperSources.put(j, source);
    }
    lower[j] = Math.min(from, upper[j]);
    upper[j] = Math.max(to, lower[j]);
    return true;
  }

  /** A cone with a head fixed at 0 is linear: its tail is 0, or in an exponential one at most 0. */
  private boolean addCollapsed(OuterForm.Member member, RowList all) {
    Affine[] r = member.entries();
    Cone cone = member.cone();
    if (cone instanceof SecondOrderCone && isZero(r[0])) {
      r[1].addTo(all, 0);
      r[2].addTo(all, 0);
    } else if ((cone instanceof RotatedCone || cone instanceof PowerCone)
        && (isZero(r[0]) || isZero(r[1]))) {
      r[2].addTo(all, 0);
    } else if (cone instanceof ExponentialCone && isZero(r[1])) {
      r[2].times(-1).addTo(all, Double.POSITIVE_INFINITY);
    } else {
      return false;
    }
    return true;
  }

  private boolean isZero(Affine entry) {
    return Arrays.stream(entry.columns()).allMatch(j -> lower[j] == upper[j])
        && entry.at(lower) == 0;
  }

  /** The objective's whole terms return to it, where the Newton routes can take them. */
  Program program() {
    List<Constraint> constraints = new ArrayList<>();
    groups.forEach((cone, members) -> constraints.add(cones(cone, members)));
    double[] cost = form.linear.cost().clone();
    List<Term> objective = new ArrayList<>();
    for (WholeTerms.Epigraph epigraph : form.epigraphs) {
      int t = epigraph.column();
      if (epigraph.inObjective()) {
        objective.add(epigraph.term(n));
        cost[t] = 0;
        lower[t] = 0;
        upper[t] = 0;
      } else {
        Term bound = new PlacedTerm(new LinearTerm(new double[] {-1}, 0), 1, Selection.of(n, t));
        constraints.add(new ConvexConstraint("", new SumTerm(List.of(epigraph.term(n), bound)), 0));
      }
    }
    objective.add(new LinearTerm(cost, form.linear.offset()));
    if (rows.rows() > 0) {
      constraints.add(
          new LinearConstraint("", rows.matrix(), Selection.all(n), rows.atLeast(), rows.atMost()));
    }
    return new Program(new SumTerm(objective), constraints, new Box(lower, upper));
  }

  private ConeConstraint cones(Cone cone, List<Integer> members) {
    RowList entries = new RowList();
    for (int k : members) {
      Arrays.stream(form.members.get(k).entries()).forEach(entry -> entry.addTo(entries, 0));
    }
    return new ConeConstraint("", entries.matrix(n), Selection.all(n), entries.atLeast(), cone);
  }

  /** Adds the cuts of the program's multipliers, whether they prove a bound or a conflict. */
  void addCuts(Multipliers multipliers, Cuts cuts, double spare) {
    double[] x = multipliers.anchor();
    double[][] duals = new double[form.members.size()][0];
    int constraint = 0;
    for (Map.Entry<Cone, List<Integer>> group : groups.entrySet()) {
      double[] z = multipliers.constraints().get(constraint++).rows();
      int size = group.getKey().size();
      IntStream.range(0, z.length / size)
          .forEach(
              k ->
                  duals[group.getValue().get(k)] = Arrays.copyOfRange(z, k * size, (k + 1) * size));
    }
    cuts.addDuals(duals, x);
    int piece = 0;
    for (WholeTerms.Epigraph epigraph : form.epigraphs) {
      int count = Piece.of(epigraph.term(n), n).size();
      double weight = multipliers.objectiveWeight();
      List<PieceDual> own = multipliers.objective();
      int first = epigraph.inObjective() ? piece : 0;
      if (epigraph.inObjective()) {
        piece += count;
      } else {
        Multipliers.Dual dual = multipliers.constraints().get(constraint++);
        weight = dual.rows()[0];
        own = dual.pieces();
      }
      if (weight > 0) {
        cuts.addMinorant(
            epigraph,
            x,
            weight,
            own.isEmpty() ? own : own.subList(first, first + count),
            spare / form.epigraphs.size());
      }
    }
  }

  /** By column, how fast the optimum moves with it, also through the bounds that it has set. */
  double[] rates(Program program, Multipliers multipliers) {
    double[] reduced = DualMinorant.of(program, multipliers).gradient();
    double[] rates = reduced.clone();
    for (int j = 0; j < n; j++) {
      Affine source = (reduced[j] > 0 ? lowerSources : upperSources).get(j);
      for (int k = 0; source != null && k < source.columns().length; k++) {
        rates[source.columns()[k]] -= reduced[j] * source.values()[k];
      }
    }
    return rates;
  }
}
