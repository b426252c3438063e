package dev.switchback.problem.terms;

import dev.switchback.geometry.L1Ball;
import dev.switchback.geometry.Simplex;
import dev.switchback.model.ModelDomain;
import dev.switchback.problem.Datasets.ColumnSource;
import dev.switchback.problem.data.VectorType;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.ObjectType;
import dev.switchback.problem.schema.Range;
import dev.switchback.problem.schema.Union;
import dev.switchback.problem.schema.Union.Variant;
import dev.switchback.problem.schema.ValueTypes;
import java.util.List;

/** The list of domains. */
public final class DomainTypes {
  private static final VectorType BOUNDS = VectorType.perVariable(Range.ANY).bounds();
  private static final Field<ColumnSource> LOWER =
      Field.optional("lower", BOUNDS, "The lower bounds; null for none.");
  private static final Field<ColumnSource> UPPER =
      Field.optional("upper", BOUNDS, "The upper bounds; null for none.");
  private static final Field<Double> RADIUS =
      Field.required("radius", ValueTypes.number(Range.POSITIVE), "The radius.");
  private static final Field<ColumnSource> CENTER =
      Field.optional("center", VectorType.perVariable(Range.ANY), "The centre. Default 0.");
  private static final Field<Double> TOTAL =
      Field.optional(
          "total", ValueTypes.number(Range.POSITIVE), "What the variables add up to. Default 1.");

  public static final Union<Builder<ModelDomain>> UNION =
      new Union<>(
          "Domain",
          "The simple set that every point, the answer included, lies in exactly.",
          List.of(
              new Variant<>(
                  new ObjectType("free", "every x"), loader -> ModelDomain.free(loader.width())),
              new Variant<>(
                  new ObjectType("box", "lower ≤ x ≤ upper", LOWER, UPPER), DomainTypes::box),
              new Variant<>(
                  new ObjectType("ball", "‖x − center‖₂ ≤ radius", RADIUS, CENTER),
                  loader ->
                      new ModelDomain.EuclideanBall(
                          loader.width(), loader.vector(CENTER, 0), loader.get(RADIUS))),
              new Variant<>(
                  new ObjectType("simplex", "x ≥ 0, adding up to total", TOTAL),
                  loader ->
                      new ModelDomain.Fixed(new Simplex(loader.width(), loader.get(TOTAL, 1.0)))),
              new Variant<>(
                  new ObjectType("l1Ball", "‖x‖₁ ≤ radius", RADIUS),
                  loader ->
                      new ModelDomain.Fixed(new L1Ball(loader.width(), loader.get(RADIUS))))));

  private DomainTypes() {}

  private static ModelDomain box(BlockLoader loader) {
    BlockLoader.Interval bounds = loader.interval(LOWER, UPPER, loader.variables()::label);
    return new ModelDomain.Bounds(loader.width(), bounds.lower(), bounds.upper());
  }
}
