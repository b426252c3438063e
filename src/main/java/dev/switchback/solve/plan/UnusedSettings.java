package dev.switchback.solve.plan;

import dev.switchback.solve.MethodSettings;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Problem;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells of settings that the method does not read, so that none is dropped in silence. */
final class UnusedSettings {
  private UnusedSettings() {}

  static List<String> warnings(Problem problem, MethodType type) {
    MethodSettings given = problem.method();
    boolean switching = Engines.switching(type);
    boolean paper = switching && type != MethodType.ADAPTIVE;
    boolean stochastic = type == MethodType.STOCHASTIC;
    List<String> unused = new ArrayList<>();
    note("objectiveLipschitz", given.objectiveLipschitz(), paper, unused);
    note("constraintLipschitz", given.constraintLipschitz(), paper, unused);
    note("thetaSquared", given.thetaSquared(), switching, unused);
    note("constraintRule", given.constraintRule(), switching, unused);
    note("stop", given.stop(), switching, unused);
    note("objectiveStep", given.objectiveStep(), type.takesSteps(), unused);
    note("constraintStep", given.constraintStep(), type.takesSteps(), unused);
    note("exponent", given.exponent(), type.takesSteps(), unused);
    note("batchSize", given.batchSize(), stochastic, unused);
    note("seed", given.seed(), stochastic, unused);
    note("horizon", given.horizon(), type == MethodType.ONLINE, unused);
    note("the reference's scales", problem.reference().scales(), switching, unused);
    return unused.isEmpty()
        ? List.of()
        : List.of(
            "The %s method does not use %s.".formatted(type.label(), String.join(", ", unused)));
  }

  private static void note(String name, @Nullable Object value, boolean used, List<String> unused) {
    if (value != null && !used) {
      unused.add(name);
    }
  }
}
