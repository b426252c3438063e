package dev.switchback.problem;

import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.problem.Datasets.ColumnSource;
import dev.switchback.problem.Union.Variant;
import java.util.List;
import java.util.stream.Stream;

/** The list of constraints. */
final class ConstraintTypes {
  static final Field<List<Values>> TERMS =
      Field.required("terms", TermTypes.SUM, "The terms, which are summed.");

  private static final VectorKind BOUNDS = VectorKind.perRow(Range.ANY).bounds();
  private static final Field<String> NAME =
      Field.optional(
          "name",
          Kinds.NAME,
          "What the result calls it. Default: its pointer, such as `/constraints/0`.");
  private static final Field<ColumnSource> AT_LEAST =
      Field.optional("atLeast", BOUNDS, "The lower bounds of Ax; null for none.");
  private static final Field<ColumnSource> AT_MOST =
      Field.optional("atMost", BOUNDS, "The upper bounds of Ax; null for none.");
  private static final Field<ColumnSource> EQUALS =
      Field.optional("equals", BOUNDS, "The values of Ax.");
  private static final Field<Double> LEVEL =
      Field.optional("atMost", Kinds.number(Range.ANY), "The most that the sum may be. Default 0.");

  static final Union<Constraint> UNION =
      new Union<>(
          "Constraint",
          "A condition that the answer must meet.",
          List.of(
              new Variant<>(
                  new Form(
                      "linear",
                      "atLeast ≤ Ax ≤ atMost, or Ax = equals",
                      NAME,
                      TermTypes.A,
                      AT_LEAST,
                      AT_MOST,
                      EQUALS,
                      Placement.OVER,
                      Placement.EXCEPT),
                  ConstraintTypes::linear),
              new Variant<>(
                  new Form("convex", "the sum of the terms ≤ atMost", NAME, TERMS, LEVEL),
                  ConstraintTypes::convex)));

  private ConstraintTypes() {}

  private static String name(Parts parts) {
    return parts.values().get(NAME, parts.values().node().pointer());
  }

  private static Constraint linear(Parts parts) {
    Values values = parts.values();
    if (Stream.of(AT_LEAST, AT_MOST, EQUALS).noneMatch(values::given)) {
      throw parts.refuse(
          values.node(), "The constraint has no bound. Add \"atLeast\", \"atMost\" or \"equals\".");
    }
    boolean equality =
        values.given(EQUALS)
            && values.atMostOne(AT_LEAST, EQUALS)
            && values.atMostOne(AT_MOST, EQUALS);
    Parts.Interval bounds =
        parts.interval(
            equality ? EQUALS : AT_LEAST, equality ? EQUALS : AT_MOST, row -> "row " + row);
    return new LinearConstraint(
        name(parts), parts.matrix(TermTypes.A), parts.selection(), bounds.lower(), bounds.upper());
  }

  private static Constraint convex(Parts parts) {
    // Null means no bound elsewhere, so it must not pass for the default of 0.
    if (parts.values().node().holdsNull(LEVEL.name())) {
      parts.values().at(LEVEL).expected("a finite number. For no bound, remove the constraint");
    }
    Node terms = parts.values().at(TERMS);
    if (terms.json() instanceof Json.Items items && items.size() == 0) {
      throw parts.refuse(terms, "The list is empty. Add a term, or remove the constraint.");
    }
    if (parts.block().sums().isEmpty()) {
      throw new Assembly.Abandoned();
    }
    return new ConvexConstraint(
        name(parts), parts.assembly().sum(parts.block().sums().get(0)), parts.get(LEVEL, 0.0));
  }
}
