package dev.switchback.problem.terms;

import dev.switchback.cone.SemidefiniteCone;
import dev.switchback.function.structure.Cone;
import dev.switchback.model.ModelConstraint;
import dev.switchback.problem.Datasets.ColumnSource;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.data.VectorType;
import dev.switchback.problem.fault.Words;
import dev.switchback.problem.json.Json;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.schema.ObjectType;
import dev.switchback.problem.schema.Range;
import dev.switchback.problem.schema.Union;
import dev.switchback.problem.schema.Union.Variant;
import dev.switchback.problem.schema.ValueTypes;
import java.util.List;
import java.util.stream.Stream;

/** The list of constraints. */
public final class ConstraintTypes {
  static final Field<List<FieldValues>> TERMS =
      Field.required("terms", TermTypes.SUM, "The terms, which are summed.");

  private static final VectorType BOUNDS = VectorType.perRow(Range.ANY).bounds();
  private static final Field<String> NAME =
      Field.optional(
          "name",
          ValueTypes.NAME,
          "What the result calls it. Default: its pointer, such as `/constraints/0`.");
  private static final Field<ColumnSource> AT_LEAST =
      Field.optional("atLeast", BOUNDS, "The lower bounds of Ax; null for none.");
  private static final Field<ColumnSource> AT_MOST =
      Field.optional("atMost", BOUNDS, "The upper bounds of Ax; null for none.");
  private static final Field<ColumnSource> EQUALS =
      Field.optional("equals", BOUNDS, "The values of Ax.");
  private static final Field<Double> LEVEL =
      Field.optional(
          "atMost", ValueTypes.number(Range.ANY), "The most that the sum may be. Default 0.");

  private enum ConeKind {
    SECOND_ORDER,
    ROTATED,
    EXPONENTIAL,
    POWER,
    SEMIDEFINITE
  }

  private static final Field<ConeKind> CONE =
      Field.required(
          "cone",
          ValueTypes.choice(ConeKind.class),
          "`secondOrder`: r₀ ≥ ‖(r₁, …)‖₂. `rotated`: 2·r₀·r₁ ≥ ‖(r₂, …)‖₂². `exponential`: r₀ ≥ r₁·exp(r₂/r₁). `power`: r₀^α·r₁^(1 − α) ≥ |r₂|. In these three, r₀ and r₁ are at least 0. `semidefinite`: r is a whole symmetric matrix, row by row, with no negative eigenvalue.");
  private static final Field<Long> SIZE =
      Field.optional(
          "size",
          ValueTypes.whole(1, Integer.MAX_VALUE),
          "The entries of each cone. Default: all the rows, or 3 for `exponential` and `power`.");
  private static final Field<Double> ALPHA =
      Field.optional(
          "alpha", ValueTypes.number(new Range(0, true, 1, true)), "α, for a `power` cone.");

  public static final Union<Builder<ModelConstraint>> UNION =
      new Union<>(
          "Constraint",
          "A condition that the answer must meet.",
          List.of(
              new Variant<>(
                  new ObjectType(
                      "linear",
                      "atLeast ≤ Ax ≤ atMost, or Ax = equals. Without `A`, the bounds hold for each variable in `over`, not for their sum. To bound the sum, give `A` one row of ones",
                      NAME,
                      TermTypes.A,
                      AT_LEAST,
                      AT_MOST,
                      EQUALS,
                      Placement.OVER,
                      Placement.EXCEPT),
                  ConstraintTypes::linear),
              new Variant<>(
                  new ObjectType("convex", "the sum of the terms ≤ atMost", NAME, TERMS, LEVEL),
                  ConstraintTypes::convex),
              new Variant<>(
                  new ObjectType(
                      "cone",
                      "r = Ax − b, cut into consecutive vectors of `size` entries that each lie in the cone",
                      NAME,
                      CONE,
                      SIZE,
                      ALPHA,
                      TermTypes.A,
                      TermTypes.B,
                      Placement.OVER,
                      Placement.EXCEPT),
                  ConstraintTypes::cones)));

  private ConstraintTypes() {}

  private static String name(BlockLoader loader) {
    return loader.values().get(NAME, loader.values().node().pointer());
  }

  private static ModelConstraint linear(BlockLoader loader) {
    FieldValues values = loader.values();
    if (Stream.of(AT_LEAST, AT_MOST, EQUALS).noneMatch(values::given)) {
      throw loader.refuse(
          values.node(), "The constraint has no bound. Add \"atLeast\", \"atMost\" or \"equals\".");
    }
    boolean equality =
        values.given(EQUALS)
            && values.atMostOne(AT_LEAST, EQUALS)
            && values.atMostOne(AT_MOST, EQUALS);
    BlockLoader.Interval bounds =
        loader.interval(
            equality ? EQUALS : AT_LEAST, equality ? EQUALS : AT_MOST, row -> "row " + row);
    return new ModelConstraint.Linear(
        name(loader), loader.matrix(TermTypes.A), loader.subset(), bounds.lower(), bounds.upper());
  }

  private static ModelConstraint convex(BlockLoader loader) {
    // Null means no bound elsewhere, so it must not pass for the default of 0.
    if (loader.values().node().holdsNull(LEVEL.name())) {
      loader.values().at(LEVEL).expected("a finite number. For no bound, remove the constraint");
    }
    Node terms = loader.values().at(TERMS);
    if (terms.json() instanceof Json.Items items && items.size() == 0) {
      throw loader.refuse(terms, "The list is empty. Add a term, or remove the constraint.");
    }
    if (loader.block().sums().isEmpty()) {
      throw new BlockLoader.Abandoned();
    }
    return new ModelConstraint.Convex(
        name(loader), loader.sum(loader.block().sums().get(0)), loader.get(LEVEL, 0.0));
  }

  private static ModelConstraint cones(BlockLoader loader) {
    FieldValues values = loader.values();
    MatrixSource matrix = loader.matrix(TermTypes.A);
    ConeKind kind = loader.get(CONE);
    if ((kind == ConeKind.POWER) != values.given(ALPHA)) {
      throw loader.refuse(
          values.at(ALPHA),
          values.given(ALPHA)
              ? "Only a \"power\" cone has an \"alpha\". Remove it, or change the cone."
              : "A \"power\" cone needs \"alpha\", the exponent of r₀. Add it, between 0 and 1.");
    }
    boolean triple = kind == ConeKind.EXPONENTIAL || kind == ConeKind.POWER;
    int size = loader.get(SIZE, triple ? 3L : matrix.rows()).intValue();
    int least = kind == ConeKind.SECOND_ORDER ? 2 : kind == ConeKind.SEMIDEFINITE ? 1 : 3;
    Node place = values.given(SIZE) ? values.at(SIZE) : values.node();
    if (size < least || (triple && size > least)) {
      throw loader.refuse(
          place,
          "Each cone has %s here, but one of this kind needs %s %s. Change the size or the rows."
              .formatted(Words.count(size, "entry"), triple ? "exactly" : "at least", least));
    }
    if (matrix.rows() % size != 0) {
      throw loader.refuse(
          place,
          "Ax − b has %s, which is no whole number of cones of %s entries. Add or remove rows."
              .formatted(Words.count(matrix.rows(), "row"), size));
    }
    ModelConstraint.Cones cones =
        new ModelConstraint.Cones(
            name(loader),
            matrix,
            loader.vector(TermTypes.B, 0),
            loader.subset(),
            switch (kind) {
              case SECOND_ORDER -> Cone.secondOrder(size);
              case ROTATED -> Cone.rotated(size);
              case EXPONENTIAL -> Cone.EXPONENTIAL;
              case POWER -> Cone.power(loader.get(ALPHA));
              case SEMIDEFINITE -> new SemidefiniteCone(MatrixTerms.order(loader, place, size));
            });
    return kind == ConeKind.SEMIDEFINITE
        ? new ModelConstraint.Matrices(cones, MatrixTerms.symmetry(loader))
        : cones;
  }
}
