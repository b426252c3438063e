package dev.switchback.problem;

import dev.switchback.function.Term;
import dev.switchback.solve.Problem;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The fields of a study's round. */
final class RoundForm {
  private static final Field<Long> ROUND =
      Field.required(
          "round",
          Kinds.whole(Long.MIN_VALUE, Long.MAX_VALUE),
          "The round that the study last offered.");
  private static final Field<List<Values>> OBJECTIVE =
      Field.optional("objective", TermTypes.SUM, "This round's loss as terms, in an online study.");
  private static final Field<Double> VALUE =
      Field.optional("value", Kinds.number(Range.ANY), "The function's value at `x`.");
  private static final Field<double[]> SUBGRADIENT =
      Field.optional(
          "subgradient", NumberList.ANY, "A subgradient at `x`, with an entry for each variable.");
  private static final Field<List<Values>> CONSTRAINTS =
      Field.optional(
          "constraints",
          Kinds.readableOf(
              new Form(
                  "Cut",
                  "One of the client's own constraints g(x) ≤ 0, at `x`.",
                  VALUE,
                  SUBGRADIENT),
              "objects"),
          "The client's own constraints, in the same order in every round.");

  static final Form FORM =
      new Form(
          "Round",
          "What the client found at the study's `x`: either `objective`, or `value` and `subgradient`.",
          ROUND,
          OBJECTIVE,
          VALUE,
          SUBGRADIENT,
          CONSTRAINTS);

  private RoundForm() {}

  static Round build(Values values, long documentBytes, Problem problem, Consumer<Memory> admit) {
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
    List<Block> blocks = new Layout(variables).place(values.get(OBJECTIVE, List.of()));
    Estimate estimate = new Estimate(documentBytes);
    blocks.forEach(estimate::add);
    Reading reading = values.node().reading();
    Memory memory = estimate.check(reading);
    if (!ProblemReader.worthLoading(memory, reading.faults())) {
      throw reading.faults().refusal();
    }
    if (terms) {
      admit.accept(memory);
    }
    Assembly assembly = new Assembly(variables);
    assembly.useDomain(problem.program().domain());
    return assembly.handOver(
        () -> {
          Term objective = terms ? assembly.sum(blocks) : null;
          reading.faults().throwIfAny();
          return new Round(values.need(ROUND), objective, cut, constraints, assembly);
        });
  }

  private static Optional<Round.Cut> cut(Values values, int count) {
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
