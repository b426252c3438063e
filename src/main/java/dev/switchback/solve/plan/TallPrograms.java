package dev.switchback.solve.plan;

import dev.switchback.method.Program;
import dev.switchback.method.engine.Engine;
import dev.switchback.method.fewpass.FewPassEngine;
import dev.switchback.solve.MethodType;
import dev.switchback.solve.Refusal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plans the programs whose rows are too many to hold. */
final class TallPrograms {
  private TallPrograms() {}

  /**
   * The engine itself, or one that runs it on small programs if this one has a tall term.
   *
   * @param engine null for a switching method
   */
  static @Nullable Engine wrap(
      @Nullable Engine engine, Program program, MethodType type, boolean study) {
    if (!FewPassEngine.isNeededBy(program)) {
      return engine;
    } else if (study) {
      throw refusal(
          "",
          "A study answers each round at once, so it cannot use a dataset that is registered by uri. Upload the data, or submit a job.");
    } else if (engine == null) {
      throw refusal(
          "/method/type",
          "The %s method would read all rows of a dataset that is registered by uri in each of its thousands of steps. Leave out the method and the reference, or upload the data."
              .formatted(type.label()));
    }
    return new FewPassEngine(engine);
  }

  private static Refusal refusal(String pointer, String detail) {
    return new Refusal(List.of(new Refusal.Fault(pointer, detail)));
  }
}
