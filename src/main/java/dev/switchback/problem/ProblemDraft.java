package dev.switchback.problem;

import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A problem whose size is known and whose data is not loaded yet. It opens once. */
public final class ProblemDraft {
  private static final int NAME_LENGTH = 200;

  private final @Nullable String name;
  private final Set<String> datasetIds;
  private final Memory memory;
  private @Nullable Outline outline;

  ProblemDraft(@Nullable String name, Set<String> datasetIds, Outline outline) {
    this.name = name;
    this.datasetIds = Set.copyOf(datasetIds);
    this.outline = outline;
    memory = outline.memory();
  }

  /** The name as lists show it. */
  public @Nullable String name() {
    return name == null || name.codePointCount(0, name.length()) <= NAME_LENGTH
        ? name
        : name.substring(0, name.offsetByCodePoints(0, NAME_LENGTH));
  }

  public Set<String> datasetIds() {
    return datasetIds;
  }

  /** What loading and solving it takes. */
  public Memory memory() {
    return memory;
  }

  /**
   * Loads the data, and plans the problem as a job.
   *
   * @throws ProblemException with every fault
   */
  public OpenProblem open() {
    return open(OpenProblem::plan);
  }

  /** The same without a plan, which a study makes once it has added the client's function. */
  public OpenProblem openStudy() {
    return open(opened -> {});
  }

  private OpenProblem open(Consumer<OpenProblem> check) {
    Outline opening = Objects.requireNonNull(outline, "a draft opens once");
    // The parsed JSON may be large, and must not outlive this call.
    outline = null;
    return opening.build(
        (problem, assembly) -> {
          OpenProblem opened = new OpenProblem(problem, memory, assembly);
          check.accept(opened);
          return opened;
        });
  }
}
