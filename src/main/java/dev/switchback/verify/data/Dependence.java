package dev.switchback.verify.data;

import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.function.structure.Piece;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.Program;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Says whether some columns of a program are nearly dependent: 0 &lt; ‖A·d‖ ≤ 1e-10·‖A‖·‖d‖ for a
 * direction d. The slope along d is then real, yet within the dual tolerance.
 */
public final class Dependence {
  private final Program program;
  private final DataProfile data;
  private final MatrixMemo memo;
  private final BitSet checked = new BitSet();
  private final Map<List<BitSet>, Boolean> stacks = new HashMap<>();
  private boolean inOneTerm;
  private boolean found;

  Dependence(Program program, DataProfile data, MatrixMemo memo) {
    this.program = program;
    this.data = data;
    this.memo = memo;
  }

  /** Whether one term has such columns, and the other active rows do not tell them apart. */
  public boolean inTerms(BitSet variables, ActiveRows.Weights weights) {
    int known = checked.cardinality();
    checked.or(variables);
    if (!inOneTerm && checked.cardinality() > known) {
      inOneTerm =
          functions()
              .flatMap(function -> Piece.of(function, program.dimension()).stream())
              .flatMap(piece -> DataBlocks.of(piece).stream())
              .anyMatch(this::inBlock);
    }
    return inOneTerm && inStack(checked, weights, true);
  }

  /** Whether the active rows of all terms and constraints together have such columns. */
  public boolean inActiveRows(BitSet variables, ActiveRows.Weights weights) {
    return variables.cardinality() > 1 && inStack(variables, weights, false);
  }

  /** Whether the last check found any. */
  public boolean found() {
    return found;
  }

  private boolean inStack(BitSet variables, ActiveRows.Weights weights, boolean presumed) {
    ActiveRows rows = new ActiveRows(program, data, weights);
    BitSet mode = new BitSet();
    mode.set(0, presumed);
    found =
        stacks.computeIfAbsent(
            List.of((BitSet) variables.clone(), rows.members(), mode),
            key -> rows.nearlyDependent(variables.stream().toArray(), presumed));
    return found;
  }

  private Stream<Term> functions() {
    return Stream.concat(
        Stream.of(program.objective()),
        program.constraints().stream()
            .filter(ConvexConstraint.class::isInstance)
            .map(each -> ((ConvexConstraint) each).term()));
  }

  private boolean inBlock(DataBlocks.Block block) {
    Selection over = block.over();
    int[] asked = IntStream.range(0, over.size()).filter(j -> checked.get(over.index(j))).toArray();
    return asked.length > 1
        && memo.nearlyDependent(
            block.matrix(), asked, () -> NearDependence.among(block.matrix(), asked));
  }
}
