package dev.switchback.problem;

import dev.switchback.geometry.Ball;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.geometry.L1Ball;
import dev.switchback.geometry.Simplex;
import dev.switchback.problem.Datasets.ColumnSource;
import dev.switchback.problem.Union.Variant;
import java.util.List;

/** The list of domains. */
final class DomainTypes {
  private static final VectorKind BOUNDS = VectorKind.perVariable(Range.ANY).bounds();
  private static final Field<ColumnSource> LOWER =
      Field.optional("lower", BOUNDS, "The lower bounds; null for none.");
  private static final Field<ColumnSource> UPPER =
      Field.optional("upper", BOUNDS, "The upper bounds; null for none.");
  private static final Field<Double> RADIUS =
      Field.required("radius", Kinds.number(Range.POSITIVE), "The radius.");
  private static final Field<ColumnSource> CENTER =
      Field.optional("center", VectorKind.perVariable(Range.ANY), "The centre. Default 0.");
  private static final Field<Double> TOTAL =
      Field.optional(
          "total", Kinds.number(Range.POSITIVE), "What the variables add up to. Default 1.");

  static final Union<Domain> UNION =
      new Union<>(
          "Domain",
          "The simple set that every point, the answer included, lies in exactly.",
          List.of(
              new Variant<>(new Form("free", "every x"), parts -> Box.free(parts.width())),
              new Variant<>(new Form("box", "lower ≤ x ≤ upper", LOWER, UPPER), DomainTypes::box),
              new Variant<>(
                  new Form("ball", "‖x − center‖₂ ≤ radius", RADIUS, CENTER),
                  parts -> new Ball(parts.vector(CENTER, 0), parts.get(RADIUS))),
              new Variant<>(
                  new Form("simplex", "x ≥ 0, adding up to total", TOTAL),
                  parts -> new Simplex(parts.width(), parts.get(TOTAL, 1.0))),
              new Variant<>(
                  new Form("l1Ball", "‖x‖₁ ≤ radius", RADIUS),
                  parts -> new L1Ball(parts.width(), parts.get(RADIUS)))));

  private DomainTypes() {}

  private static Domain box(Parts parts) {
    Parts.Interval bounds = parts.interval(LOWER, UPPER, parts.assembly().variables()::label);
    return new Box(bounds.lower(), bounds.upper());
  }
}
