package dev.switchback.job.state;

import dev.switchback.method.Status;
import dev.switchback.solve.Progress;
import dev.switchback.solve.Result;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.annotation.JsonSerialize;

/** A job as clients see it. */
@Schema(description = "A job. Lists leave out its result")
public record Job(
    String id,
    @Schema(description = "The problem's name") @Nullable String name,
    JobState state,
    Instant createdAt,
    @Nullable Instant startedAt,
    @Nullable Instant finishedAt,
    @Schema(description = "How often a worker has started it") int attempts,
    @Nullable Progress progress,
    @Schema(description = "The result's status, once there is one") @Nullable Status status,
    @Schema(implementation = Result.class) @JsonSerialize(using = StoredResult.Writer.class)
        @Nullable StoredResult result,
    @Schema(description = "Why it is FAILED") @Nullable String error,
    @Schema(description = "The ids of the datasets that its form made, by the part's name")
        @Nullable Map<String, String> datasets,
    @Schema(description = "The saved model that it runs") @Nullable ModelVersion model,
    @Nullable Callback callback) {

  /** A version of a saved model. */
  public record ModelVersion(String name, int version) {}

  /** The message that a job's end sends. */
  @Schema(name = "JobCallback")
  public record Callback(
      String url,
      State state,
      @Schema(description = "How often it was sent") int attempts,
      @Schema(description = "Why the last attempt failed") @Nullable String error) {

    /** It is pending from the job's submission until it is delivered or given up. */
    public enum State {
      PENDING,
      DELIVERED,
      FAILED
    }
  }

  /** The same, for a client that takes packed numbers. */
  public Job packed() {
    StoredResult packed = result == null ? null : new StoredResult(result.text(), true);
    return new Job(
        id,
        name,
        state,
        createdAt,
        startedAt,
        finishedAt,
        attempts,
        progress,
        status,
        packed,
        error,
        datasets,
        model,
        callback);
  }

  public static Job queued(String id, @Nullable String name, Instant createdAt) {
    return queued(id, name, createdAt, Map.of(), null, null);
  }

  public static Job queued(
      String id,
      @Nullable String name,
      Instant createdAt,
      Map<String, String> datasets,
      @Nullable ModelVersion model,
      @Nullable String callback) {
    return new Job(
        id,
        name,
        JobState.QUEUED,
        createdAt,
        null,
        null,
        0,
        null,
        null,
        null,
        null,
        datasets.isEmpty() ? null : datasets,
        model,
        callback == null ? null : new Callback(callback, Callback.State.PENDING, 0, null));
  }
}
