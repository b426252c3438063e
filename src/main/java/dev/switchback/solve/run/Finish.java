package dev.switchback.solve.run;

import dev.switchback.method.Status;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.polish.Polish;
import dev.switchback.method.polish.RayPolish;
import dev.switchback.method.polish.RunawayVariables;
import dev.switchback.solve.Problem;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verdict;
import dev.switchback.verify.Verifier;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/** What a job does between its engine's last step and its verdict. */
public record Finish(Problem problem, Verifier verifier, BooleanSupplier interrupted) {
  private static final int NAMED_VARIABLES = 5;

  /** The answer as measured afresh, and polished if it is optimal. */
  public Measurement answer(EngineRun run, double[] x) {
    Measurement measured = verifier.measure(x);
    return run.polishable() && run.verdict() == Status.OPTIMAL && !interrupted.getAsBoolean()
        ? Polish.of(verifier, measured)
        : measured;
  }

  /** The verdict, with a warning if the minimum is not attained, or UNBOUNDED if there is none. */
  public Verdict warned(Verdict verdict) {
    boolean undecided =
        verdict.status() == Status.NUMERICAL_ERROR
            || (verdict.status() == Status.UNBOUNDED && !verifier.hasExactRay());
    if (undecided
        && verdict.checked()
        && verdict.point().feasible()
        && problem.program().integers().length == 0) {
      double[] ray = verifier.ray();
      RayPolish.offer(verifier, ray == null ? verdict.point().x() : ray, interrupted);
      if (verifier.hasExactRay() && verifier.assess(verdict.point()).status() == Status.UNBOUNDED) {
        return verifier.conclude(verdict.point(), Status.UNBOUNDED);
      }
    }
    if (verdict.status() == Status.UNBOUNDED
        || !verdict.point().feasible()
        || interrupted.getAsBoolean()) {
      return verdict;
    }
    double[] direction = RunawayVariables.direction(verifier, verdict.point().x(), interrupted);
    if (direction.length == 0) {
      return verdict;
    }
    if ((verdict.status() == Status.OPTIMAL || verdict.status() == Status.NUMERICAL_ERROR)
        && verifier.offerRay(direction)
        && verifier.assess(verdict.point()).status() == Status.UNBOUNDED) {
      return verifier.conclude(verdict.point(), Status.UNBOUNDED);
    }
    int[] running = RunawayVariables.moved(direction, verifier.data().scales());
    List<String> names = problem.variables();
    String listed =
        Arrays.stream(running)
            .limit(NAMED_VARIABLES)
            .mapToObj(j -> names == null ? "x[" + j + "]" : names.get(j))
            .collect(Collectors.joining(", "));
    String others =
        running.length > NAMED_VARIABLES
            ? " and " + (running.length - NAMED_VARIABLES) + " more"
            : "";
    return verdict.after(
        List.of(
            ("The minimum is not attained: the objective keeps falling as these variables run away, so"
                    + " their values are arbitrary: %s%s. In a logistic or multinomial fit, the classes are separated. Add a"
                    + " penalty or bounds.")
                .formatted(listed, others)));
  }
}
