package dev.switchback.problem.request;

import dev.switchback.model.report.NamedArray;
import dev.switchback.model.report.Presentation;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Plan;
import dev.switchback.solve.Problem;
import dev.switchback.solve.Solution;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A request with its data loaded. It is valid while its loader is open, and serves one thread. */
public interface LoadedRequest extends AutoCloseable {

  /** The problem that the engines see; of a sweep, the first. */
  Problem problem();

  /** The number of the user's own variables. */
  int variableCount();

  @Nullable List<String> variables();

  /** A formula's variables and outputs at the point 0, for their shapes. */
  default List<NamedArray> values() {
    return List.of();
  }

  /** Whether it has priorities or a ratio, of which {@link #problem} is only one solve. */
  default boolean isStaged() {
    return false;
  }

  default @Nullable Presentation presentation() {
    return null;
  }

  /** What reading the request found. */
  List<String> warnings();

  /** Solves it once, given the plan of {@link #problem}. */
  Solution solve(Plan plan, Monitor monitor);

  @Override
  void close();
}
