package dev.switchback.remote.table;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;

/**
 * The files of a table that are not empty, in order of their paths.
 *
 * @param hidden the names of the folders that were passed over
 */
public record Listing(List<Entry> files, List<String> hidden) implements Serializable {
  /**
   * One file.
   *
   * @param version changes when the file is written
   */
  public record Entry(String path, long bytes, String version) implements Serializable {}

  public static final Listing EMPTY = new Listing(List.of(), List.of());

  public Listing {
    hidden = hidden.stream().distinct().toList();
    files =
        files.stream()
            .filter(file -> file.bytes > 0)
            .sorted(Comparator.comparing(Entry::path))
            .toList();
  }

  /** Differs once a file is added, removed or written. */
  public String fingerprint() {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      for (Entry file : files) {
        digest.update(
            (file.path + '\0' + file.bytes + '\0' + file.version + '\0')
                .getBytes(StandardCharsets.UTF_8));
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
