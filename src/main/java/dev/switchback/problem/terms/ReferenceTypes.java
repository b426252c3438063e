package dev.switchback.problem.terms;

import dev.switchback.linalg.Vectors;
import dev.switchback.model.data.VectorSource;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.data.VectorType;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.schema.NumberList;
import dev.switchback.problem.schema.ObjectType;
import dev.switchback.problem.schema.Range;
import dev.switchback.problem.schema.Union;
import dev.switchback.problem.schema.Union.Variant;
import dev.switchback.solve.ReferenceSettings;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** The list of reference functions. A supplier loads the settings. */
public final class ReferenceTypes {
  private static final int MOST_COEFFICIENTS = 32;

  private static final Field<Datasets.ColumnSource> SCALES =
      Field.optional(
          "scales",
          VectorType.perVariable(Range.POSITIVE),
          "A positive s_i for each variable. Default 1.");
  private static final Field<double[]> COEFFICIENTS =
      Field.optional(
          "coefficients",
          new NumberList(Range.NOT_NEGATIVE, false),
          "a_0, a_1 and so on. Derived if absent.");

  public static final Union<Builder<Supplier<ReferenceSettings>>> UNION =
      new Union<>(
          "Reference",
          "The function d whose divergence measures a step.",
          List.of(
              new Variant<>(
                  new ObjectType("auto", "chosen to suit the problem"),
                  loader -> () -> ReferenceSettings.AUTO),
              new Variant<>(
                  new ObjectType("euclidean", "½·Σ s_i·x_i²", SCALES), ReferenceTypes::euclidean),
              new Variant<>(
                  new ObjectType("entropy", "Σ x_i·log x_i, on a simplex"),
                  loader ->
                      () -> new ReferenceSettings(ReferenceSettings.Type.ENTROPY, null, null)),
              new Variant<>(
                  new ObjectType("polynomial", "Σ a_i·‖x‖^(i+2)/(i+2)", COEFFICIENTS),
                  ReferenceTypes::polynomial)));

  private ReferenceTypes() {}

  /** Whether the reference makes the adaptive method the default. */
  public static boolean curved(FieldValues reference) {
    return Set.of("entropy", "polynomial").contains(reference.form().name());
  }

  private static Supplier<ReferenceSettings> euclidean(BlockLoader loader) {
    VectorSource scales = loader.values().given(SCALES) ? loader.vector(SCALES) : null;
    return () ->
        new ReferenceSettings(
            ReferenceSettings.Type.EUCLIDEAN, scales == null ? null : scales.read(), null);
  }

  private static Supplier<ReferenceSettings> polynomial(BlockLoader loader) {
    double[] coefficients = loader.values().get(COEFFICIENTS);
    if (coefficients != null
        && (Vectors.maxAbs(coefficients) == 0 || coefficients.length > MOST_COEFFICIENTS)) {
      loader
          .values()
          .at(COEFFICIENTS)
          .expected(
              "1 to "
                  + MOST_COEFFICIENTS
                  + " numbers, not all 0. Leave it out to have them derived");
    }
    return () -> new ReferenceSettings(ReferenceSettings.Type.POLYNOMIAL, null, coefficients);
  }
}
