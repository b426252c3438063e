package dev.switchback.solve;

import org.jspecify.annotations.Nullable;

/**
 * The method as the user gave it; null stands for a field left out. Numbers are positive, and the
 * exponent is above 1.
 *
 * @param constraintLipschitz one M_g, or an M_p for each constraint or for each of their rows
 * @param sensitivity whether a linear program's ranges are wanted
 */
public record MethodSettings(
    @Nullable MethodType type,
    @Nullable Double objectiveLipschitz,
    double @Nullable [] constraintLipschitz,
    @Nullable Double thetaSquared,
    @Nullable ConstraintRule constraintRule,
    @Nullable Stop stop,
    @Nullable Double objectiveStep,
    @Nullable Double constraintStep,
    @Nullable Double exponent,
    @Nullable Integer batchSize,
    @Nullable Long seed,
    @Nullable Long horizon,
    boolean sensitivity) {

  /** Without sensitivity. */
  public MethodSettings(
      @Nullable MethodType type,
      @Nullable Double objectiveLipschitz,
      double @Nullable [] constraintLipschitz,
      @Nullable Double thetaSquared,
      @Nullable ConstraintRule constraintRule,
      @Nullable Stop stop,
      @Nullable Double objectiveStep,
      @Nullable Double constraintStep,
      @Nullable Double exponent,
      @Nullable Integer batchSize,
      @Nullable Long seed,
      @Nullable Long horizon) {
    this(
        type,
        objectiveLipschitz,
        constraintLipschitz,
        thetaSquared,
        constraintRule,
        stop,
        objectiveStep,
        constraintStep,
        exponent,
        batchSize,
        seed,
        horizon,
        false);
  }

  /** The same, asking for a linear program's ranges. */
  public MethodSettings withSensitivity() {
    return new MethodSettings(
        type,
        objectiveLipschitz,
        constraintLipschitz,
        thetaSquared,
        constraintRule,
        stop,
        objectiveStep,
        constraintStep,
        exponent,
        batchSize,
        seed,
        horizon,
        true);
  }

  public static final MethodSettings DEFAULT =
      new MethodSettings(null, null, null, null, null, null, null, null, null, null, null, null);

  /** Which violated constraint a step is taken on. */
  public enum ConstraintRule {
    MAX,
    FIRST
  }

  /** Whether a small computed gap ends the run too, or only the theorem's rule does. */
  public enum Stop {
    CERTIFIED,
    THEOREM
  }
}
