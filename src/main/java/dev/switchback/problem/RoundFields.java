package dev.switchback.problem;

import dev.switchback.function.Term;
import dev.switchback.model.data.Loader;
import dev.switchback.model.data.MemoryEstimate;
import dev.switchback.model.term.BuildContext;
import dev.switchback.model.term.ModelTerm;
import dev.switchback.problem.json.Reading;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.schema.NumberList;
import dev.switchback.problem.schema.ObjectType;
import dev.switchback.problem.schema.Range;
import dev.switchback.problem.schema.ValueTypes;
import dev.switchback.problem.terms.Layout;
import dev.switchback.problem.terms.TermTypes;
import dev.switchback.problem.terms.Variables;
import dev.switchback.solve.Problem;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The fields of a study's round. */
final class RoundFields {
  private static final Field<Long> ROUND =
      Field.required(
          "round",
          ValueTypes.whole(Long.MIN_VALUE, Long.MAX_VALUE),
          "The round that the study last offered.");
  private static final Field<List<FieldValues>> OBJECTIVE =
      Field.optional("objective", TermTypes.SUM, "This round's loss as terms, in an online study.");
  private static final Field<Double> VALUE =
      Field.optional("value", ValueTypes.number(Range.ANY), "The function's value at `x`.");
  private static final Field<double[]> SUBGRADIENT =
      Field.optional(
          "subgradient", NumberList.ANY, "A subgradient at `x`, with an entry for each variable.");
  private static final Field<List<FieldValues>> CONSTRAINTS =
      Field.optional(
          "constraints",
          ValueTypes.readableOf(
              new ObjectType(
                  "Cut",
                  "One of the client's own constraints g(x) ≤ 0, at `x`.",
                  VALUE,
                  SUBGRADIENT),
              "objects"),
          "The client's own constraints, in the same order in every round.");

  static final ObjectType FORM =
      new ObjectType(
          "Round",
          "What the client found at the study's `x`: either `objective`, or `value` and `subgradient`.",
          ROUND,
          OBJECTIVE,
          VALUE,
          SUBGRADIENT,
          CONSTRAINTS);

  private RoundFields() {}

  static Round build(
      FieldValues values, long documentBytes, Problem problem, Consumer<Memory> admit) {
    int count = problem.program().dimension();
    boolean terms = values.given(OBJECTIVE);
    if (terms && values.atMostOne(OBJECTIVE, VALUE)) {
      values.atMostOne(OBJECTIVE, SUBGRADIENT);
    }
    Round.Cut cut = terms ? null : cut(values, count).orElse(null);
    List<Round.Cut> constraints =
        values.get(CONSTRAINTS, List.of()).stream()
            .flatMap(each -> cut(each, count).stream())
            .toList();
    Variables variables = new Variables(count, terms ? problem.variables() : null, "the study");
    List<ModelTerm> sum = new Layout(variables).terms(values.get(OBJECTIVE, List.of()));
    MemoryEstimate estimate = new MemoryEstimate();
    estimate.addHeap((double) documentBytes);
    sum.forEach(term -> term.estimate(estimate));
    Reading reading = values.node().reading();
    Memory memory = estimate.memory();
    reading.checkMemory(memory);
    if (!ProblemReader.worthLoading(memory, reading.faults())) {
      throw reading.faults().refusal();
    }
    if (terms) {
      admit.accept(memory);
    }
    Loader loader = new Loader();
    try {
      BuildContext context = new BuildContext(loader, reading.faults(), problem.program().domain());
      Term objective = terms ? context.sum(sum) : null;
      reading.faults().throwIfAny();
      return new Round(values.need(ROUND), objective, cut, constraints, loader);
    } catch (RuntimeException | Error e) {
      loader.close();
      throw e;
    }
  }

  private static Optional<Round.Cut> cut(FieldValues values, int count) {
    values.demand(VALUE);
    values.demand(SUBGRADIENT);
    Double value = values.get(VALUE);
    double[] subgradient = values.get(SUBGRADIENT);
    if (subgradient != null && subgradient.length != count) {
      values
          .at(SUBGRADIENT)
          .expected("a list of " + count + ", one for each of the study's variables");
    }
    return value == null || subgradient == null
        ? Optional.empty()
        : Optional.of(new Round.Cut(value, subgradient));
  }
}
