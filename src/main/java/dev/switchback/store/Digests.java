package dev.switchback.store;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** Fingerprints, to compare content without keeping it. */
public final class Digests {
  private Digests() {}

  public static byte[] sha256(byte[] content) {
    return sha256().digest(content);
  }

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java platform has SHA-256", e);
    }
  }
}
