package dev.switchback.problem;

import dev.switchback.model.data.Loader;
import dev.switchback.problem.request.Request;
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
  private @Nullable Request request;

  ProblemDraft(@Nullable String name, Set<String> datasetIds, Request request) {
    this.name = name;
    this.datasetIds = Set.copyOf(datasetIds);
    this.request = request;
    memory = request.memory();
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
    Request opening = Objects.requireNonNull(request, "a draft opens once");
    // The parsed JSON may be large, and must not outlive this call.
    request = null;
    Loader loader = new Loader();
    try {
      OpenProblem opened = new OpenProblem(opening.load(loader), memory, loader);
      check.accept(opened);
      return opened;
    } catch (RuntimeException | Error e) {
      loader.close();
      throw e;
    }
  }
}
