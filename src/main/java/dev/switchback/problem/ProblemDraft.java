package dev.switchback.problem;

import dev.switchback.Internal;
import dev.switchback.model.data.Loader;
import dev.switchback.problem.fault.Faults;
import dev.switchback.problem.fault.Origin;
import dev.switchback.problem.request.Request;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A problem whose size is known and whose data is not loaded yet. It opens once. One that is never
 * opened should be closed, since formulas may hold data that their shapes depend on.
 */
public final class ProblemDraft implements AutoCloseable {
  private static final int NAME_LENGTH = 200;

  private final @Nullable String name;
  private final @Nullable String callback;
  private final Set<String> datasetIds;
  private final Memory memory;
  private final boolean formulas;
  private @Nullable Request request;

  ProblemDraft(
      @Nullable String name,
      @Nullable String callback,
      Set<String> datasetIds,
      Request request,
      boolean formulas) {
    this.formulas = formulas;
    this.name = name;
    this.callback = callback;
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

  /** The URL to tell when its job ends, as it was written. */
  @Internal
  public @Nullable String callback() {
    return callback;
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
    if (formulas) {
      close();
      throw Origin.at("/model")
          .refuse("A study takes JSON terms, not formulas. Write its known parts as terms.");
    }
    if (callback != null) {
      close();
      throw Origin.at("/callback")
          .refuse("Only a job has a callback, and this is a study. Remove it.");
    }
    return openUnplanned();
  }

  /** The same for terms or formulas, to look at the functions alone. */
  @Internal
  public OpenProblem openUnplanned() {
    return open(opened -> {});
  }

  /** Does nothing once the draft has been opened. */
  @Override
  public void close() {
    if (request != null) {
      request.close();
      request = null;
    }
  }

  private OpenProblem open(Consumer<OpenProblem> check) {
    Request opening = Objects.requireNonNull(request, "a draft opens once");
    // The parsed JSON may be large, and must not outlive this call.
    request = null;
    Loader loader = new Loader();
    try {
      OpenProblem opened = new OpenProblem(opening.load(loader, new Faults()), memory, loader);
      check.accept(opened);
      return opened;
    } catch (RuntimeException | Error e) {
      loader.close();
      opening.close();
      throw e;
    }
  }
}
