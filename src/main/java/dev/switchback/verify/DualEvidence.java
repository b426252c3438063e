package dev.switchback.verify;

import dev.switchback.function.Selection;
import dev.switchback.function.structure.Piece;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.verify.duality.DualMinorant;
import dev.switchback.verify.duality.Multipliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** An engine's multipliers, summed on the user's own data. */
final class DualEvidence implements Evidence {
  private final Program program;

  private Multipliers given;

  DualEvidence(Program program, Multipliers given) {
    this.program = program;
    this.given = given;
  }

  /** The multipliers, less those that were dropped. */
  Multipliers multipliers() {
    return given;
  }

  @Override
  public Minorant minorant() {
    DualMinorant sum = DualMinorant.of(program, given);
    double[] zeros = new double[program.dimension()];
    return new Minorant(
        sum.anchor().clone(),
        sum.objectiveWeight(),
        sum.value(),
        sum.gradient(),
        zeros,
        // Over another domain, only an affine function is minimised exactly.
        program.domain() instanceof Box ? sum.ridge() : zeros,
        sum.magnitudes(),
        sum.objectiveMagnitudes(),
        zeros,
        sum.multipliers(),
        sum.coneDuals(),
        0);
  }

  @Override
  public boolean drop(BitSet variables) {
    List<Multipliers.Dual> kept = new ArrayList<>();
    boolean dropped = false;
    for (int k = 0; k < program.constraints().size(); k++) {
      Constraint constraint = program.constraints().get(k);
      Multipliers.Dual dual = given.constraints().get(k);
      double[] rows = dual.rows().clone();
      if (constraint instanceof LinearConstraint linear) {
        clear(linear.matrix(), linear.over(), variables, rows, 1);
      } else if (constraint instanceof ConeConstraint cones) {
        clear(cones.matrix(), cones.over(), variables, rows, cones.cone().size());
      } else if (reads((ConvexConstraint) constraint, variables)) {
        rows[0] = 0;
      }
      dropped |= !Arrays.equals(rows, dual.rows());
      kept.add(new Multipliers.Dual(rows, Vectors.maxAbs(rows) == 0 ? List.of() : dual.pieces()));
    }
    given = new Multipliers(given.anchor(), 0, List.of(), kept);
    return dropped;
  }

  private boolean reads(ConvexConstraint convex, BitSet variables) {
    return Piece.of(convex.term(), program.dimension()).stream()
        .flatMapToInt(piece -> IntStream.range(0, piece.over().size()).map(piece.over()::index))
        .anyMatch(variables::get);
  }

  /** Clears each group of so many multipliers that has a row which reads one of the variables. */
  private static void clear(
      Matrix matrix, Selection over, BitSet variables, double[] multipliers, int group) {
    for (int i = 0; i < multipliers.length; i++) {
      int first = i / group * group;
      if (multipliers[i] != 0) {
        matrix.forEachEntry(
            i,
            (j, value) -> {
              if (variables.get(over.index(j))) {
                Arrays.fill(multipliers, first, first + group, 0);
              }
            });
      }
    }
  }
}
