package dev.switchback.job;

import dev.switchback.Internal;
import dev.switchback.job.state.Job;
import dev.switchback.problem.request.SavedCall;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A problem that is to become a job.
 *
 * @param digest the same for a repeat of the same request
 * @param source the saved model that it calls, if any
 */
@Internal
public record Submission(
    Posted posted, byte[] json, Supplier<byte[]> digest, @Nullable Source source) {

  /**
   * A version of a saved model.
   *
   * @param hold runs in the job's transaction, and refuses if the version has gone
   */
  public record Source(Job.ModelVersion version, SavedCall call, Runnable hold) {}

  static Submission of(Posted posted) {
    return new Submission(posted, posted.json(), posted::digest, null);
  }
}
