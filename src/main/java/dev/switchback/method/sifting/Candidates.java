package dev.switchback.method.sifting;

import dev.switchback.function.Selection;
import dev.switchback.function.structure.Piece;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Separable;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/** The working set. It grows by the variables whose reduced costs are lowest. */
final class Candidates {
  private final Program program;
  private final BitSet chosen = new BitSet();

  /** It starts with the variables that cannot rest at 0. */
  Candidates(Program program) {
    this.program = program;
    Box box = Separable.bounds(program.domain());
    for (int j = 0; j < program.dimension(); j++) {
      chosen.set(j, box.lower()[j] != 0);
    }
  }

  /** The pieces of the objective and of the convex constraints. */
  static List<Piece> pieces(Program program) {
    List<Piece> pieces = new ArrayList<>(Piece.of(program.objective(), program.dimension()));
    for (Constraint constraint : program.constraints()) {
      if (constraint instanceof ConvexConstraint convex) {
        pieces.addAll(Piece.of(convex.term(), program.dimension()));
      }
    }
    return pieces;
  }

  int size() {
    return chosen.cardinality();
  }

  int[] variables() {
    return chosen.stream().toArray();
  }

  /** The variables left out whose cost is below the ceiling. */
  IntStream below(double[] costs, double ceiling) {
    return IntStream.range(0, costs.length).filter(j -> !chosen.get(j) && costs[j] < ceiling);
  }

  /** Chooses so many of the given variables, the cheapest first. */
  void addCheapest(IntStream among, double[] costs, int count) {
    int[] all = among.toArray();
    if (all.length <= count) {
      Arrays.stream(all).forEach(chosen::set);
      return;
    }
    // The dearest of those kept is on top, and most variables lose against it at once.
    PriorityQueue<Integer> kept = new PriorityQueue<>((i, j) -> Double.compare(costs[j], costs[i]));
    for (int j : all) {
      if (kept.size() < count) {
        kept.add(j);
      } else if (costs[j] < costs[kept.element()]) {
        kept.remove();
        kept.add(j);
      }
    }
    kept.forEach(chosen::set);
  }

  /** Chooses a variable of each piece and constraint, and so many of each row that 0 violates. */
  void cover(double[] costs, int inEachRow) {
    pieces(program).forEach(piece -> addCheapest(all(piece.over()), costs, 1));
    for (Constraint constraint : program.constraints()) {
      if (constraint instanceof LinearConstraint linear) {
        addCheapest(all(linear.over()), costs, 1);
        for (int i = 0; i < linear.rows(); i++) {
          if (linear.excess(i, 0) > 0) {
            addCheapest(helping(linear, i), costs, inEachRow);
          }
        }
      }
    }
  }

  private static IntStream all(Selection over) {
    return IntStream.range(0, over.size()).map(over::index);
  }

  /** The variables whose rise moves the row from 0 towards its bounds. */
  private static IntStream helping(LinearConstraint linear, int row) {
    IntStream.Builder found = IntStream.builder();
    double sign = linear.lower(row) > 0 ? 1 : -1;
    linear
        .matrix()
        .forEachEntry(
            row,
            (k, value) -> {
              if (sign * value > 0) {
                found.add(linear.over().index(k));
              }
            });
    return found.build();
  }
}
