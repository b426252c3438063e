package dev.switchback.study;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A study with what the store keeps beside it.
 *
 * @param fingerprint that of the latest round, if there has been one
 * @param seconds the time that its method has taken
 */
record Position(Study study, byte @Nullable [] fingerprint, double seconds) {
  boolean follows(byte[] round) {
    return Arrays.equals(fingerprint, round);
  }
}
