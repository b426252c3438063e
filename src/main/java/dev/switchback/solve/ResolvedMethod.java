package dev.switchback.solve;

import dev.switchback.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The method with every constant that it uses. What does not apply is null.
 *
 * @param constraintLipschitz M_p for each row of each constraint, in order
 * @param derived the names of the constants that the user did not give
 * @param route the reductions and then the algorithm that gave the answer
 */
public record ResolvedMethod(
    String type,
    double epsilon,
    double delta,
    double relativeGap,
    double feasibilityTolerance,
    @Nullable Double objectiveLipschitz,
    double @Nullable [] constraintLipschitz,
    @Nullable Double thetaSquared,
    @Nullable String constraintRule,
    @Nullable String stop,
    @Nullable Double objectiveStep,
    @Nullable Double constraintStep,
    @Nullable Double exponent,
    @Nullable Integer batchSize,
    @Nullable Long seed,
    @Nullable Long horizon,
    List<String> derived,
    @Nullable List<String> route) {

  /** Before a run, which settles the route. */
  public ResolvedMethod(
      String type,
      double epsilon,
      double delta,
      double relativeGap,
      double feasibilityTolerance,
      @Nullable Double objectiveLipschitz,
      double @Nullable [] constraintLipschitz,
      @Nullable Double thetaSquared,
      @Nullable String constraintRule,
      @Nullable String stop,
      @Nullable Double objectiveStep,
      @Nullable Double constraintStep,
      @Nullable Double exponent,
      @Nullable Integer batchSize,
      @Nullable Long seed,
      @Nullable Long horizon,
      List<String> derived) {
    this(
        type,
        epsilon,
        delta,
        relativeGap,
        feasibilityTolerance,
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
        derived,
        null);
  }

  /**
   * The same as a run applied it: under its engine's name, and with its tolerances at the answer.
   */
  @Internal
  public ResolvedMethod applied(
      String engine, List<String> steps, double gap, double valueError, double violation) {
    return new ResolvedMethod(
        engine,
        gap,
        delta + valueError,
        relativeGap,
        violation + valueError,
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
        derived,
        steps);
  }
}
