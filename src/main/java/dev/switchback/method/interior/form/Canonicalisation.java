package dev.switchback.method.interior.form;

import dev.switchback.function.Selection;
import dev.switchback.function.structure.Piece;
import dev.switchback.method.Program;
import dev.switchback.verify.duality.Multipliers;
import dev.switchback.verify.duality.PieceDual;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** A program with its conic form, and the way back from conic points to its multipliers. */
public final class Canonicalisation implements AutoCloseable {
  private final ConicBuilder builder;
  private final int dimension;
  private final Function<ConicPoint, List<PieceDual>> objective;
  private final List<Function<ConicPoint, Multipliers.Dual>> constraints;
  private final ConicProgram conic;

  private Canonicalisation(Program program, boolean gram, ConicBuilder builder) {
    this.builder = builder;
    dimension = program.dimension();
    builder.addVariables(dimension);
    Selection all = Selection.all(dimension);
    ConstraintForm forms = new ConstraintForm(builder, all);
    forms.add(program.domain());
    List<Piece> pieces = Piece.of(program.objective(), all);
    objective = PieceForm.addAll(builder, Summation.objective(builder), pieces, gram);
    constraints = program.constraints().stream().map(forms::add).toList();
    conic = builder.build();
  }

  /**
   * Writes a program that has no oracle in it.
   *
   * @param gram whether a tall sum of squares may become AᵀA, which squares its condition number
   */
  public static Canonicalisation of(Program program, boolean gram, Allowance allowance) {
    ConicBuilder builder = new ConicBuilder(allowance);
    try {
      return new Canonicalisation(program, gram, builder);
    } catch (RuntimeException e) {
      builder.close();
      throw e;
    }
  }

  public ConicProgram conic() {
    return conic;
  }

  public Multipliers multipliers(ConicPoint point) {
    return new Multipliers(
        Arrays.copyOf(point.x(), dimension),
        point.objectiveWeight(),
        objective.apply(point),
        constraints.stream().map(dual -> dual.apply(point)).toList());
  }

  @Override
  public void close() {
    builder.close();
  }
}
