package dev.switchback.job;

import dev.switchback.Internal;
import dev.switchback.problem.ProblemReader;
import dev.switchback.store.Digests;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A posted problem as JSON, with the datasets that its form made. Closing it deletes those, unless
 * a job or a model has taken them over.
 */
@Internal
public final class Posted implements AutoCloseable {
  private final byte[] json;
  private final byte @Nullable [] formDigest;
  private final Map<String, String> datasets;
  private final Runnable discard;
  private boolean kept;

  Posted(
      byte[] json, byte @Nullable [] formDigest, Map<String, String> datasets, Runnable discard) {
    this.json = json;
    this.formDigest = formDigest;
    this.datasets = datasets;
    this.discard = discard;
  }

  static Posted of(byte[] body) {
    return new Posted(ProblemReader.utf8(body), null, Map.of(), () -> {});
  }

  public byte[] json() {
    return json;
  }

  /** The same for the same request. A form's covers its parts, and not the new datasets' ids. */
  public byte[] digest() {
    return formDigest == null ? Digests.sha256(json) : formDigest;
  }

  /** The ids, by the name that the model knows each by. */
  public Map<String, String> datasets() {
    return datasets;
  }

  public void keep() {
    kept = true;
  }

  @Override
  public void close() {
    if (!kept) {
      discard.run();
    }
  }
}
