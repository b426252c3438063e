package dev.switchback.problem.request;

import dev.switchback.model.data.Loader;
import dev.switchback.problem.Memory;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.fault.Faults;
import dev.switchback.problem.schema.FieldValues;
import org.jspecify.annotations.Nullable;

/** A request whose shapes are settled and whose memory is known. Its matrices are not loaded. */
public interface Request extends AutoCloseable {

  /** Records the faults that it finds, and throws them if they leave no model. */
  static Request of(FieldValues problem, long documentBytes, @Nullable SavedCall call) {
    return problem.given(ProblemFields.MODEL)
        ? FormulaRequest.read(problem, documentBytes, call)
        : TermRequest.read(problem, documentBytes);
  }

  Memory memory();

  /**
   * Loads the data. The loaded request takes over whatever this one holds.
   *
   * @param faults those found so far
   * @throws ProblemException with those, and every fault that the numbers show
   */
  LoadedRequest load(Loader loader, Faults faults);

  /** Frees what it holds. */
  @Override
  void close();
}
