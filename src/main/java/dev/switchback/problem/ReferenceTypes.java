package dev.switchback.problem;

import dev.switchback.linalg.Vectors;
import dev.switchback.problem.Union.Variant;
import dev.switchback.solve.ReferenceSettings;
import java.util.List;
import java.util.Set;

/** The list of reference functions. */
final class ReferenceTypes {
  private static final int MOST_COEFFICIENTS = 32;

  private static final Field<Datasets.ColumnSource> SCALES =
      Field.optional(
          "scales",
          VectorKind.perVariable(Range.POSITIVE),
          "A positive s_i for each variable. Default 1.");
  private static final Field<double[]> COEFFICIENTS =
      Field.optional(
          "coefficients",
          new NumberList(Range.NOT_NEGATIVE, false),
          "a_0, a_1 and so on. Derived if absent.");

  static final Union<ReferenceSettings> UNION =
      new Union<>(
          "Reference",
          "The function d whose divergence measures a step.",
          List.of(
              new Variant<>(
                  new Form("auto", "chosen to suit the problem"), parts -> ReferenceSettings.AUTO),
              new Variant<>(
                  new Form("euclidean", "½·Σ s_i·x_i²", SCALES),
                  parts ->
                      new ReferenceSettings(
                          ReferenceSettings.Type.EUCLIDEAN, parts.vectorIfGiven(SCALES), null)),
              new Variant<>(
                  new Form("entropy", "Σ x_i·log x_i, on a simplex"),
                  parts -> new ReferenceSettings(ReferenceSettings.Type.ENTROPY, null, null)),
              new Variant<>(
                  new Form("polynomial", "Σ a_i·‖x‖^(i+2)/(i+2)", COEFFICIENTS),
                  ReferenceTypes::polynomial)));

  private ReferenceTypes() {}

  /** Whether the reference makes the adaptive method the default. */
  static boolean curved(Values reference) {
    return Set.of("entropy", "polynomial").contains(reference.form().name());
  }

  private static ReferenceSettings polynomial(Parts parts) {
    double[] coefficients = parts.values().get(COEFFICIENTS);
    if (coefficients != null
        && (Vectors.maxAbs(coefficients) == 0 || coefficients.length > MOST_COEFFICIENTS)) {
      parts
          .values()
          .at(COEFFICIENTS)
          .expected(
              "1 to "
                  + MOST_COEFFICIENTS
                  + " numbers, not all 0. Leave it out to have them derived");
    }
    return new ReferenceSettings(ReferenceSettings.Type.POLYNOMIAL, null, coefficients);
  }
}
