package dev.switchback.problem.request;

import dev.switchback.problem.json.Json;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.schema.Field;
import dev.switchback.problem.schema.FieldValues;
import dev.switchback.problem.schema.NumberList;
import dev.switchback.problem.schema.ObjectType;
import dev.switchback.problem.schema.Range;
import dev.switchback.problem.schema.ValueType;
import dev.switchback.problem.schema.ValueTypes;
import dev.switchback.solve.MethodSettings;
import dev.switchback.solve.MethodSettings.ConstraintRule;
import dev.switchback.solve.MethodSettings.Stop;
import dev.switchback.solve.MethodType;
import org.jspecify.annotations.Nullable;

/** The method's fields, each alone. The planner knows which of them go together. */
final class MethodFields {
  private static final ValueType<Double> POSITIVE = ValueTypes.number(Range.POSITIVE);
  private static final NumberList POSITIVES = new NumberList(Range.POSITIVE, false);

  private static final Field<MethodType> TYPE =
      Field.optional(
          "type",
          ValueTypes.choice(MethodType.class),
          "In any letter case. Default `auto`, which chooses `level` or `interior` for a job and `level` for a study, or `adaptive` if the reference is entropy or polynomial.");
  private static final Field<Double> OBJECTIVE_LIPSCHITZ =
      Field.optional(
          "objectiveLipschitz", POSITIVE, "M_f, for the paper's methods. Derived if absent.");
  private static final Field<double[]> CONSTRAINT_LIPSCHITZ =
      Field.optional(
          "constraintLipschitz",
          ValueType.of(
              MethodFields::constants,
              registry -> registry.mixed("Constants", "A positive number, or a list of them.")),
          "M_g, or a list with M_p for each constraint or each row, for the paper's methods. Derived if absent.");
  private static final Field<Double> THETA_SQUARED =
      Field.optional(
          "thetaSquared",
          POSITIVE,
          "Θ², a bound on the divergence from the start to an optimum. For the switching methods. Derived if possible.");
  private static final Field<ConstraintRule> CONSTRAINT_RULE =
      Field.optional(
          "constraintRule",
          ValueTypes.choice(ConstraintRule.class),
          "Step on the most violated constraint (the default), or on the first. For the switching methods.");
  private static final Field<Stop> STOP =
      Field.optional(
          "stop",
          ValueTypes.choice(Stop.class),
          "`certified` (the default) also stops once the computed gap is small; `theorem` only by the paper's rule. For the switching methods.");
  private static final Field<Double> OBJECTIVE_STEP =
      Field.optional(
          "objectiveStep", POSITIVE, "h_f, for `model` and `stochastic`. Default: the best.");
  private static final Field<Double> CONSTRAINT_STEP =
      Field.optional(
          "constraintStep", POSITIVE, "h_g, for `model` and `stochastic`. Default: the best.");
  private static final Field<Double> EXPONENT =
      Field.optional(
          "exponent",
          ValueTypes.number(Range.above(1)),
          "p in φ, for `model` and `stochastic`. Default 2.");
  private static final Field<Long> BATCH_SIZE =
      Field.optional(
          "batchSize", ValueTypes.whole(1, 1_000_000), "The rows in a sample, for `stochastic`.");
  private static final Field<Long> SEED =
      Field.optional(
          "seed",
          ValueTypes.whole(Long.MIN_VALUE, Long.MAX_VALUE),
          "For `stochastic`. The same seed gives the same answer.");
  private static final Field<Long> HORIZON =
      Field.optional(
          "horizon",
          ValueTypes.whole(1, Long.MAX_VALUE),
          "The number of rounds, for `online`. It can stand in for `epsilon`.");

  static final ObjectType FORM =
      new ObjectType(
          "Method",
          "The method and its constants.",
          TYPE,
          OBJECTIVE_LIPSCHITZ,
          CONSTRAINT_LIPSCHITZ,
          THETA_SQUARED,
          CONSTRAINT_RULE,
          STOP,
          OBJECTIVE_STEP,
          CONSTRAINT_STEP,
          EXPONENT,
          BATCH_SIZE,
          SEED,
          HORIZON);

  private MethodFields() {}

  static MethodSettings settings(@Nullable FieldValues values) {
    if (values == null) {
      return MethodSettings.DEFAULT;
    }
    Long batchSize = values.get(BATCH_SIZE);
    return new MethodSettings(
        values.get(TYPE),
        values.get(OBJECTIVE_LIPSCHITZ),
        values.get(CONSTRAINT_LIPSCHITZ),
        values.get(THETA_SQUARED),
        values.get(CONSTRAINT_RULE),
        values.get(STOP),
        values.get(OBJECTIVE_STEP),
        values.get(CONSTRAINT_STEP),
        values.get(EXPONENT),
        batchSize == null ? null : batchSize.intValue(),
        values.get(SEED),
        values.get(HORIZON));
  }

  private static double @Nullable [] constants(Node node) {
    if (node.json() instanceof Json.Items) {
      return POSITIVES.read(node);
    }
    Double constant = POSITIVE.read(node);
    return constant == null ? null : new double[] {constant};
  }
}
