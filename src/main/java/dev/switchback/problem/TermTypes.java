package dev.switchback.problem;

import dev.switchback.function.DistanceRows;
import dev.switchback.function.HuberLoss;
import dev.switchback.function.KinkedLoss;
import dev.switchback.function.LinearTerm;
import dev.switchback.function.Loss;
import dev.switchback.function.LossRows;
import dev.switchback.function.MaxTerm;
import dev.switchback.function.NormTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Rows;
import dev.switchback.function.SquaredLoss;
import dev.switchback.function.Term;
import dev.switchback.linalg.Matrix;
import dev.switchback.problem.Datasets.ColumnSource;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.Union.Variant;
import dev.switchback.problem.fault.Words;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The list of terms. */
final class TermTypes {
  /** A list of terms. It looks the union up late, since terms hold terms. */
  static final Kind<List<Values>> SUM =
      Kinds.readableOf(
          Kind.of(node -> union().read(node), components -> union().schema(components)), "terms");

  static final Field<MatrixSource> A =
      Field.optional(
          "A",
          MatrixKind.MATRIX,
          "The matrix, with a column for each variable. Default: the identity.");
  static final Field<ColumnSource> B =
      Field.optional("b", VectorKind.perRow(Range.ANY), "The offsets in r = Ax − b. Default 0.");
  static final Field<Double> CONSTANT =
      Field.optional("constant", Kinds.number(Range.ANY), "A number to add. Default 0.");
  static final Field<List<List<Values>>> OF =
      Field.required(
          "of", Kinds.readableOf(SUM, "lists of terms"), "Lists of terms. Each list is summed.");

  private static final Field<Double> WEIGHT =
      Field.optional(
          "weight", Kinds.number(Range.NOT_NEGATIVE), "A factor on the term. Default 1.");
  private static final Field<Double> THRESHOLD =
      Field.required(
          "threshold",
          Kinds.number(Range.POSITIVE),
          "The residual t at which the loss turns linear.");
  private static final Field<Double> TAU =
      Field.required(
          "tau",
          Kinds.number(new Range(0, false, 1, false)),
          "The quantile τ, such as 0.5 for the median.");
  private static final Field<MatrixSource> POINTS =
      Field.required("points", MatrixKind.MATRIX, "The points, one a row.");
  private static final Field<ColumnSource> C =
      Field.required("c", VectorKind.perVariable(Range.ANY), "A coefficient for each variable.");
  private static final Field<Double> ORDER =
      Field.optional(
          "p",
          Kind.of(
              TermTypes::order, components -> components.mixed("NormOrder", "1, 2 or \"inf\".")),
          "1, 2 or \"inf\". Default 2.");

  private static final Union<Term> UNION =
      new Union<>(
          "Term",
          "A convex function of some of the variables. A row term applies a loss to each row of r = Ax − b, and reduces the rows.",
          List.of(
              loss("affine", "r_i", parts -> KinkedLoss.AFFINE),
              loss("absolute", "|r_i|", parts -> KinkedLoss.ABSOLUTE),
              loss("squared", "r_i²; without `A`, a ridge", parts -> new SquaredLoss()),
              loss(
                  "huber",
                  "r_i²/2 up to t, then t·(|r_i| − t/2)",
                  parts -> new HuberLoss(parts.get(THRESHOLD)),
                  THRESHOLD),
              loss(
                  "quantile",
                  "max(−τ·r_i, (1 − τ)·r_i)",
                  parts -> KinkedLoss.quantile(parts.get(TAU)),
                  TAU),
              margin("hinge", "max(0, 1 − y_i·⟨a_i,x⟩)", LossRows::hinge),
              margin("logistic", "log(1 + exp(−y_i·⟨a_i,x⟩))", LossRows::logistic),
              rows(
                  new Form("negativeLog", "−log r_i; the domain must keep r_i positive", A, B),
                  Logarithm::rows),
              rows(
                  new Form("distance", "‖x − p_i‖₂", POINTS),
                  parts -> new DistanceRows(parts.matrix(POINTS))),
              term(new Form("linear", "⟨c,x⟩ + constant", C, CONSTANT), TermTypes::linear),
              term(
                  new Form(
                      "quadratic", "½·xᵀPx + ⟨q,x⟩ + constant", Quadratic.P, Quadratic.Q, CONSTANT),
                  Quadratic::build),
              term(new Form("norm", "‖r‖_p", ORDER, A, B), TermTypes::norm),
              term(new Form("max", "the largest of several sums of terms", OF), TermTypes::max)));

  private TermTypes() {}

  private static Union<Term> union() {
    return UNION;
  }

  static Term build(Parts parts) {
    return new PlacedTerm(UNION.build(parts), parts.get(WEIGHT, 1.0), parts.selection());
  }

  private static Variant<Term> term(Form form, Function<Parts, Term> builder) {
    return new Variant<>(form.with(WEIGHT, Placement.OVER, Placement.EXCEPT), builder);
  }

  private static Variant<Term> rows(Form form, Function<Parts, Rows> rows) {
    return term(RowReduction.addTo(form), parts -> RowReduction.build(parts, rows));
  }

  /** A loss of the residual, with the fields that it needs. */
  private static Variant<Term> loss(
      String name, String formula, Function<Parts, Loss> loss, Field<?>... fields) {
    return rows(
        new Form(name, formula, A, B).with(fields),
        parts -> new LossRows(parts.matrix(A), parts.vector(B, 0), loss.apply(parts)));
  }

  private static Variant<Term> margin(
      String name, String formula, BiFunction<Matrix, double[], Rows> rows) {
    return rows(
        new Form(name, formula, A, Labels.Y, Labels.POSITIVE),
        parts -> {
          double[] signs = Labels.signs(parts);
          return rows.apply(parts.matrix(A), signs);
        });
  }

  private static Term linear(Parts parts) {
    return new LinearTerm(parts.vector(C), parts.get(CONSTANT, 0.0));
  }

  private static Term norm(Parts parts) {
    return NormTerm.of(parts.matrix(A), parts.vector(B, 0), parts.get(ORDER, 2.0));
  }

  private static Term max(Parts parts) {
    Node of = parts.values().at(OF);
    if (of.json() instanceof Json.Items items && items.size() == 0) {
      throw parts.refuse(of, "The list is empty, so it has no largest sum. Add a list of terms.");
    }
    if (parts.block().sums().isEmpty()) {
      throw new Assembly.Abandoned();
    }
    return new MaxTerm(parts.block().sums().stream().map(parts.assembly()::sum).toList());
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
