package dev.switchback.method.engine;

import dev.switchback.method.Method;
import dev.switchback.method.Status;
import dev.switchback.method.Tape;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verdict;
import dev.switchback.verify.Verifier;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One run of an engine. Its {@link #verdict} is the status of the verifier's last assessment, or
 * the reason why it gave up. The driver has the verifier check that verdict at {@code
 * standing().x()}, and takes the result's bound and conflict from the verifier alone.
 */
public interface EngineRun extends Method {
  /** The name of the engine that gives the answer. */
  String engine();

  /** The reductions and then the algorithm that give the answer. */
  default List<String> route() {
    return List.of(engine());
  }

  /** The share of the work that is done, or NaN if only the gap tells. */
  default double fraction() {
    return Double.NaN;
  }

  /** Hands over any last evidence, and has the verifier check the ending at the answer. */
  default Verdict conclude(Verifier verifier, Measurement answer, @Nullable Status asked) {
    return verifier.conclude(answer, asked);
  }

  /** The ranges at its answer, if they were asked for and found. */
  default @Nullable Sensitivity sensitivity() {
    return null;
  }

  /** Whether its answer may be replaced by a polished one. A theorem speaks of its own point. */
  default boolean polishable() {
    return true;
  }

  /** Whether {@link #transfer} can save the run. Otherwise a study is replayed from its rounds. */
  default boolean transferable() {
    return false;
  }

  /** Saves the whole state, or restores it into a new run. */
  default void transfer(Tape tape) {
    throw new UnsupportedOperationException("The " + engine() + " method cannot be saved.");
  }
}
