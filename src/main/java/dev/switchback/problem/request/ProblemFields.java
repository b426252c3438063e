package dev.switchback.problem.request;

import dev.switchback.model.data.DataValue;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Key;
import dev.switchback.problem.data.DataValues;
import dev.switchback.problem.data.VectorType;
import dev.switchback.problem.fault.Words;
import dev.switchback.problem.json.Json;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.schema.ObjectType;
import dev.switchback.problem.schema.Range;
import dev.switchback.problem.schema.ValueType;
import dev.switchback.problem.schema.ValueTypes;
import dev.switchback.problem.terms.ConstraintTypes;
import dev.switchback.problem.terms.DomainTypes;
import dev.switchback.problem.terms.ReferenceTypes;
import dev.switchback.problem.terms.TermTypes;
import dev.switchback.problem.terms.Variables;
import dev.switchback.solve.Accuracy;
import dev.switchback.solve.Limits;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fields of a problem. */
public final class ProblemFields {
  public static final Field<String> NAME =
      Field.optional("name", ValueTypes.NAME, "Free text, shown in the list of jobs.");
  static final Field<Variables> VARIABLES =
      Field.optional(
          "variables", Variables.KIND, "Default: from the data, with a dataset's column names.");
  static final Field<List<Key>> INTEGERS =
      Field.optional(
          "integers",
          ValueTypes.listOf(ValueTypes.KEY, "variables"),
          "The variables that must be whole numbers, by name or position. Default: none.");
  static final Field<Boolean> SENSITIVITY =
      Field.optional(
          "sensitivity",
          ValueTypes.FLAG,
          "For a linear program, whether the result gives `ranges` and `costRanges`. Default false.");
  static final Field<List<FieldValues>> OBJECTIVE =
      Field.optional(
          "objective",
          TermTypes.SUM,
          "The terms, summed and minimised. Without any, a feasible point is sought.");
  static final Field<List<FieldValues>> CONSTRAINTS =
      Field.optional(
          "constraints",
          ValueTypes.readableOf(ConstraintTypes.UNION, "constraints"),
          "Default: none.");
  public static final Field<String> MODEL =
      Field.optional(
          "model",
          ValueType.of(
              ProblemFields::modelText,
              registry -> registry.mixed("ModelText", "A text, or a list of its lines.")),
          "The problem as formulas, in place of `variables`, `objective`, `constraints` and `domain`.");
  static final Field<Map<String, DataValue>> DATA =
      Field.optional(
          "data", DataValues.TYPE, "With `model`: its tables, arrays and numbers, by name.");
  static final Field<Sweep> SWEEP =
      Field.optional(
          "sweep",
          Sweep.TYPE,
          "With `model`: values for its parameters. Every combination is solved, up to "
              + Sweep.MOST_RUNS
              + ", and `limits.seconds` covers them all.");
  static final Field<List<Map<String, DataValue>>> CASES =
      Field.optional(
          "cases",
          ValueTypes.listOf(DataValues.TYPE, "objects like \"data\""),
          "With `model`: a run for each entry, whose tables, arrays and numbers replace those of `data`. The runs are those of a `sweep`, with their position as the parameter `case`.");
  public static final Field<String> CALLBACK =
      Field.optional(
          "callback",
          ValueTypes.NAME,
          "A URL that is told when the job ends. It must lie under a prefix that the operator has allowed.");
  static final Field<FieldValues> DOMAIN =
      Field.optional("domain", DomainTypes.UNION, "Default `free`.");
  static final Field<FieldValues> REFERENCE =
      Field.optional("reference", ReferenceTypes.UNION, "Default `auto`.");
  static final Field<FieldValues> METHOD =
      Field.optional("method", MethodFields.FORM, "Default `auto`, with nothing to tune.");
  static final Field<Datasets.ColumnSource> START =
      Field.optional(
          "start",
          VectorType.perVariable(Range.ANY),
          "The first point, moved into the domain if it lies outside.");

  static final Field<String> DESCRIPTION =
      Field.optional("description", ValueTypes.TEXT, "Free text.");
  private static final Field<Double> EPSILON =
      Field.optional(
          "epsilon",
          ValueTypes.number(Range.POSITIVE),
          "ε, the absolute accuracy. The switching methods need it. For `auto`, `level` and `interior`, the default is the rounding in the objective.");
  private static final Field<Double> DELTA =
      Field.optional(
          "delta",
          ValueTypes.number(Range.NOT_NEGATIVE),
          "δ, the error allowed to the model of the functions. Default 0.");
  private static final Field<Double> RELATIVE_GAP =
      Field.optional(
          "relativeGap",
          ValueTypes.number(Range.NOT_NEGATIVE),
          "Done when gap ≤ max(ε + δ, relativeGap·|objective|). Default 1e-6, or 1e-4 with integers, or 0 if `epsilon` is given.");
  private static final Field<Double> FEASIBILITY_TOLERANCE =
      Field.optional(
          "feasibilityTolerance",
          ValueTypes.number(Range.NOT_NEGATIVE),
          "The violation allowed. Default: the method's threshold; for `auto`, `level` and `interior`, ε + δ if `epsilon` is given, else 1e-6, or less in a row of small numbers.");
  private static final Field<Double> SECONDS =
      Field.optional("seconds", ValueTypes.number(Range.POSITIVE), "Default 300.");
  private static final Field<Long> ITERATIONS =
      Field.optional("iterations", ValueTypes.whole(1, Long.MAX_VALUE), "Default: no limit.");
  private static final Field<FieldValues> LIMITS =
      Field.optional(
          "limits",
          new ObjectType("Limits", "When to give up.", SECONDS, ITERATIONS),
          "At a limit, the best point so far is the answer.");

  public static final ObjectType FORM =
      new ObjectType(
          "Problem",
          "Minimise the objective over the domain, subject to the constraints. Or solve the formulas in `model`.",
          NAME,
          DESCRIPTION,
          VARIABLES,
          INTEGERS,
          OBJECTIVE,
          CONSTRAINTS,
          DOMAIN,
          MODEL,
          DATA,
          SWEEP,
          CASES,
          REFERENCE,
          METHOD,
          EPSILON,
          DELTA,
          RELATIVE_GAP,
          FEASIBILITY_TOLERANCE,
          SENSITIVITY,
          START,
          LIMITS,
          CALLBACK);

  private ProblemFields() {}

  private static @Nullable String modelText(Node node) {
    if (node.json() instanceof Json.Items) {
      List<String> lines = ValueTypes.listOf(ValueTypes.TEXT, "lines").read(node);
      return lines == null ? null : String.join("\n", lines);
    }
    return ValueTypes.TEXT.read(node);
  }

  static Accuracy accuracy(FieldValues problem) {
    return new Accuracy(
        problem.get(EPSILON),
        problem.get(DELTA, 0.0),
        problem.get(RELATIVE_GAP),
        problem.get(FEASIBILITY_TOLERANCE));
  }

  /** Whether the settings are free of faults, so that it makes sense to ask how they combine. */
  static boolean settingsRead(FieldValues problem) {
    FieldValues method = problem.get(METHOD);
    return Stream.of(METHOD, REFERENCE, EPSILON).noneMatch(problem::faulty)
        && (method == null || !method.faulty());
  }

  static Limits limits(FieldValues problem) {
    double most = problem.node().reading().limits().seconds();
    double usual = Math.min(most, Limits.DEFAULT.seconds());
    FieldValues limits = problem.get(LIMITS);
    if (limits == null) {
      return new Limits(usual, Limits.DEFAULT.iterations());
    }
    if (limits.get(SECONDS, usual) > most) {
      limits
          .at(SECONDS)
          .expected("at most " + Words.number(most) + ", the longest that this service solves for");
    }
    return new Limits(
        limits.get(SECONDS, usual), limits.get(ITERATIONS, Limits.DEFAULT.iterations()));
  }
}
