package dev.switchback.method.conic.form;

import dev.switchback.function.Selection;
import dev.switchback.function.structure.Piece;
import dev.switchback.method.Program;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicPoint;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.reduction.Reduction;
import dev.switchback.verify.duality.Multipliers;
import dev.switchback.verify.duality.PieceDual;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A program with its conic form, and the way back from conic points to its multipliers. */
public final class Canonicalisation implements Reduction<ConicProgram, ConicPoint> {
  public static final String NAME = "conic form";

  private final ConicBuilder builder;
  private final int dimension;
  private final Function<ConicPoint, List<PieceDual>> objective;
  private final List<Function<ConicPoint, Multipliers.Dual>> constraints;
  private final ConicProgram conic;

  private Canonicalisation(
      Program program, boolean gram, double @Nullable [] scales, ConicBuilder builder) {
    this.builder = builder;
    dimension = program.dimension();
    builder.addVariables(dimension);
    Selection all = Selection.all(dimension);
    Relaxation relaxation = Relaxation.none(builder);
    if (scales != null) {
      relaxation = new Relaxation(builder, builder.addNonNegativeVariables(1), scales);
      builder.addCost(relaxation.column(), 1);
    }
    ConstraintForm forms = new ConstraintForm(builder, all, relaxation);
    forms.add(program.domain());
    List<Piece> pieces = scales == null ? Piece.of(program.objective(), all) : List.of();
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
    return write(program, gram, null, new ConicBuilder(allowance, false));
  }

  /**
   * The same, but the objective's log-determinants are left to the engine: see {@link #barriers}.
   */
  public static Canonicalisation withBarriers(Program program, Allowance allowance) {
    return write(program, true, null, new ConicBuilder(allowance, true));
  }

  /** The same, but bounds and the objective's smooth losses are left to the engine. */
  public static Canonicalisation withSeparablePart(Program program, Allowance allowance) {
    ConicBuilder builder = new ConicBuilder(allowance, false);
    builder.separable = new SeparablePart();
    return write(program, true, null, builder);
  }

  /** Writes the least {@link Relaxation} that makes the constraints feasible, for these scales. */
  public static Canonicalisation relaxed(Program program, double[] scales, Allowance allowance) {
    return write(program, false, scales, new ConicBuilder(allowance, false));
  }

  private static Canonicalisation write(
      Program program, boolean gram, double @Nullable [] scales, ConicBuilder builder) {
    try {
      return new Canonicalisation(program, gram, scales, builder);
    } catch (RuntimeException e) {
      builder.close();
      throw e;
    }
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public ConicProgram program() {
    return conic;
  }

  /** By a semidefinite matrix's first row, the w of a −w·log det that the objective also has. */
  public Map<Integer, Double> barriers() {
    return builder.barriers;
  }

  /** What {@link #withSeparablePart} left to the engine. */
  public SeparablePart separablePart() {
    return Objects.requireNonNull(builder.separable);
  }

  /** The further variables start at 0. */
  @Override
  public double[] forward(double[] point) {
    return Arrays.copyOf(point, conic.columns());
  }

  @Override
  public double[] invertPoint(double[] point) {
    return Arrays.copyOf(point, dimension);
  }

  @Override
  public double[] invertRay(double[] ray) {
    return invertPoint(ray);
  }

  @Override
  public Multipliers invert(ConicPoint point) {
    return new Multipliers(
        invertPoint(point.x()),
        point.objectiveWeight(),
        objective.apply(point),
        constraints.stream().map(dual -> dual.apply(point)).toList());
  }

  @Override
  public void close() {
    builder.close();
  }
}
