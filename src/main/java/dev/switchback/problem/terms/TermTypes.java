package dev.switchback.problem.terms;

import dev.switchback.function.HuberLoss;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.Loss;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.loss.AsymmetricSquaredLoss;
import dev.switchback.function.loss.EntropyLoss;
import dev.switchback.function.loss.ExponentialLoss;
import dev.switchback.function.loss.PowerLoss;
import dev.switchback.function.spectral.LargestEigenvalue;
import dev.switchback.function.spectral.NegativeLogDeterminant;
import dev.switchback.model.data.VectorSource;
import dev.switchback.model.term.ModelRows;
import dev.switchback.model.term.ModelTerm;
import dev.switchback.model.term.NegativeLogRows;
import dev.switchback.model.term.QuadraticForm;
import dev.switchback.problem.Datasets.ColumnSource;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.data.MatrixType;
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
import dev.switchback.problem.schema.ValueType;
import dev.switchback.problem.schema.ValueTypes;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The list of terms. */
public final class TermTypes {
  /** A list of terms. It looks the union up late, since terms hold terms. */
  public static final ValueType<List<FieldValues>> SUM =
      ValueTypes.readableOf(
          ValueType.of(node -> union().read(node), registry -> union().schema(registry)), "terms");

  static final Field<MatrixSource> A =
      Field.optional(
          "A",
          MatrixType.MATRIX,
          "The matrix, with a column for each variable. Default: the identity.");
  static final Field<ColumnSource> B =
      Field.optional("b", VectorType.perRow(Range.ANY), "The offsets in r = Ax − b. Default 0.");
  static final Field<Double> CONSTANT =
      Field.optional("constant", ValueTypes.number(Range.ANY), "A number to add. Default 0.");
  static final Field<List<List<FieldValues>>> OF =
      Field.required(
          "of",
          ValueTypes.readableOf(SUM, "lists of terms"),
          "Lists of terms. Each list is summed.");

  private static final Field<Double> WEIGHT =
      Field.optional(
          "weight", ValueTypes.number(Range.NOT_NEGATIVE), "A factor on the term. Default 1.");
  private static final Field<Double> THRESHOLD =
      Field.required(
          "threshold",
          ValueTypes.number(Range.POSITIVE),
          "The residual t at which the loss turns linear.");
  private static final Field<Double> TAU =
      Field.required(
          "tau",
          ValueTypes.number(new Range(0, false, 1, false)),
          "The level τ, such as 0.5 for the median, or for the mean with `expectile`.");
  private static final Field<MatrixSource> POINTS =
      Field.required("points", MatrixType.MATRIX, "The points, one a row.");
  private static final Field<ColumnSource> C =
      Field.required("c", VectorType.perVariable(Range.ANY), "A coefficient for each variable.");
  private static final Field<MatrixSource> P =
      Field.required(
          "P",
          MatrixType.MATRIX,
          "A symmetric, positive semidefinite matrix, with both triangles.");
  private static final Field<ColumnSource> Q =
      Field.optional(
          "q", VectorType.perVariable(Range.ANY), "A coefficient for each variable. Default 0.");
  private static final Field<Side> SIDE =
      Field.optional(
          "side", ValueTypes.choice(Side.class), "The residuals that count. Default `positive`.");
  private static final Field<Double> EXPONENT =
      Field.required("exponent", ValueTypes.number(Range.ANY), "p, which is not 0.");
  static final Field<Double> ORDER =
      Field.optional(
          "p",
          ValueType.of(
              TermTypes::order, registry -> registry.mixed("NormOrder", "1, 2 or \"inf\".")),
          "1, 2 or \"inf\". Default 2.");

  private static final Union<Builder<ModelTerm>> UNION =
      new Union<>(
          "Term",
          "A convex function of some of the variables. A row term applies a loss to each row of r = Ax − b, and reduces the rows.",
          List.of(
              loss("affine", "r_i", loader -> KinkedLoss.AFFINE),
              loss("absolute", "|r_i|", loader -> KinkedLoss.ABSOLUTE),
              loss("squared", "r_i²; without `A`, a ridge", loader -> new SquaredLoss()),
              loss(
                  "huber",
                  "r_i²/2 up to t, then t·(|r_i| − t/2)",
                  loader -> new HuberLoss(loader.get(THRESHOLD)),
                  THRESHOLD),
              loss(
                  "quantile",
                  "max(−τ·r_i, (1 − τ)·r_i)",
                  loader -> KinkedLoss.quantile(loader.get(TAU)),
                  TAU),
              loss("oneSidedSquared", "max(0, r_i)², or min(0, r_i)²", TermTypes::oneSided, SIDE),
              loss(
                  "expectile",
                  "τ·r_i² below 0, and (1 − τ)·r_i² above",
                  loader -> new AsymmetricSquaredLoss(loader.get(TAU), 1 - loader.get(TAU)),
                  TAU),
              loss("exponential", "exp(r_i)", loader -> new ExponentialLoss()),
              loss("entropy", "r_i·log r_i, on r_i ≥ 0", loader -> new EntropyLoss()),
              loss(
                  "power",
                  "|r_i|^p for p ≥ 1; −r_i^p on r_i ≥ 0 for 0 < p < 1; r_i^p on r_i > 0 for p < 0",
                  TermTypes::power,
                  EXPONENT),
              margin("hinge", "max(0, 1 − y_i·⟨a_i,x⟩)", ModelRows.Hinge::new),
              margin("logistic", "log(1 + exp(−y_i·⟨a_i,x⟩))", ModelRows.Logistic::new),
              rows(
                  new ObjectType(
                      "negativeLog",
                      "−log r_i; the domain must keep r_i from being negative",
                      A,
                      B),
                  loader ->
                      new NegativeLogRows(loader.matrix(A), loader.vector(B, 0), loader.origin())),
              rows(
                  new ObjectType("distance", "‖x − p_i‖₂", POINTS),
                  loader -> new ModelRows.Distance(loader.matrix(POINTS))),
              term(new ObjectType("linear", "⟨c,x⟩ + constant", C, CONSTANT), TermTypes::linear),
              term(
                  new ObjectType("quadratic", "½·xᵀPx + ⟨q,x⟩ + constant", P, Q, CONSTANT),
                  TermTypes::quadratic),
              term(new ObjectType("norm", "‖r‖_p", ORDER, A, B), TermTypes::norm),
              term(
                  new ObjectType(
                      "lambdaMax",
                      "the largest eigenvalue of the symmetric matrix R that r holds, row by row",
                      A,
                      B),
                  loader -> MatrixTerms.symmetric(loader, LargestEigenvalue::new)),
              term(
                  new ObjectType(
                      "sigmaMax",
                      "the largest singular value of the matrix R that r holds, row by row",
                      A,
                      B,
                      MatrixTerms.COLUMNS),
                  MatrixTerms::singularValue),
              term(
                  new ObjectType(
                      "negativeLogDet",
                      "−log det R, for the symmetric matrix R ≻ 0 that r holds, row by row",
                      A,
                      B),
                  loader -> MatrixTerms.symmetric(loader, NegativeLogDeterminant::new)),
              term(
                  new ObjectType("max", "the largest of several sums of terms", OF),
                  TermTypes::max)));

  private enum Side {
    POSITIVE,
    NEGATIVE
  }

  private TermTypes() {}

  private static Union<Builder<ModelTerm>> union() {
    return UNION;
  }

  static ModelTerm build(BlockLoader loader) {
    return new ModelTerm.Placed(
        loader.build(UNION), loader.values().get(WEIGHT, 1.0), loader.subset());
  }

  private static Variant<Builder<ModelTerm>> term(ObjectType form, Builder<ModelTerm> builder) {
    return new Variant<>(form.with(WEIGHT, Placement.OVER, Placement.EXCEPT), builder);
  }

  private static Variant<Builder<ModelTerm>> rows(
      ObjectType form, Function<BlockLoader, ModelRows> rows) {
    return term(RowReduction.addTo(form), loader -> RowReduction.build(loader, rows));
  }

  /** A loss of the residual, with the fields that it needs. */
  private static Variant<Builder<ModelTerm>> loss(
      String name, String formula, Function<BlockLoader, Loss> loss, Field<?>... fields) {
    return rows(
        new ObjectType(name, formula, A, B).with(fields),
        loader ->
            new ModelRows.Residual(loader.matrix(A), loader.vector(B, 0), loss.apply(loader)));
  }

  private static Variant<Builder<ModelTerm>> margin(
      String name, String formula, BiFunction<MatrixSource, VectorSource, ModelRows> rows) {
    return rows(
        new ObjectType(name, formula, A, ClassLabels.Y, ClassLabels.POSITIVE),
        loader -> {
          VectorSource signs = ClassLabels.signs(loader);
          return rows.apply(loader.matrix(A), signs);
        });
  }

  private static ModelTerm linear(BlockLoader loader) {
    return new ModelTerm.Linear(loader.vector(C), loader.get(CONSTANT, 0.0));
  }

  private static Loss oneSided(BlockLoader loader) {
    return loader.get(SIDE, Side.POSITIVE) == Side.POSITIVE
        ? new AsymmetricSquaredLoss(0, 1)
        : new AsymmetricSquaredLoss(1, 0);
  }

  private static Loss power(BlockLoader loader) {
    double exponent = loader.get(EXPONENT);
    if (exponent == 0) {
      throw loader.refuse(
          loader.values().at(EXPONENT),
          "An exponent of 0 gives a constant. Use another, or \"negativeLog\" for the limit.");
    }
    return exponent == 1 ? KinkedLoss.ABSOLUTE : new PowerLoss(exponent);
  }

  private static ModelTerm quadratic(BlockLoader loader) {
    return new QuadraticForm(
        loader.matrix(P), loader.vector(Q, 0), loader.get(CONSTANT, 0.0), loader.origin(P));
  }

  private static ModelTerm norm(BlockLoader loader) {
    if (RemoteTerms.concerns(loader)) {
      return RemoteTerms.norm(loader, loader.get(ORDER, 2.0));
    }
    return new ModelTerm.Norm(loader.matrix(A), loader.vector(B, 0), loader.get(ORDER, 2.0));
  }

  private static ModelTerm max(BlockLoader loader) {
    Node of = loader.values().at(OF);
    if (of.json() instanceof Json.Items items && items.size() == 0) {
      throw loader.refuse(of, "The list is empty, so it has no largest sum. Add a list of terms.");
    }
    if (loader.block().sums().isEmpty()) {
      throw new BlockLoader.Abandoned();
    }
    return new ModelTerm.Max(loader.block().sums().stream().map(loader::sum).toList());
  }

  private static @Nullable Double order(Node node) {
    String given =
        node.json() instanceof Json.Text text ? text.value() : Words.number(node.number());
    return switch (given.toLowerCase(Locale.ROOT)) {
      case "1" -> Double.valueOf(1);
      case "2" -> Double.valueOf(2);
      case "inf", "infinity" -> Double.valueOf(Double.POSITIVE_INFINITY);
      default -> node.expected("1, 2 or \"inf\"");
    };
  }
}
