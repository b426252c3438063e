package dev.switchback.remote.table;

import java.io.Serializable;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One file or folder, in a form that can be compared with a root.
 *
 * @param authority a host or a bucket; empty for a local file
 * @param segments decoded, and none of them empty, "." or ".."
 */
public record Location(String scheme, String authority, List<String> segments)
    implements Serializable {
  private static final String LOCAL = "file";
  private static final Pattern PARTS =
      Pattern.compile("(?:([a-zA-Z][a-zA-Z0-9+.-]*):(?://([^/]*))?)?(/.*)");
  private static final Pattern GLOB = Pattern.compile("[*?\\[\\]{}\\\\\\p{Cntrl}]");

  public Location {
    segments = List.copyOf(segments);
  }

  /**
   * Reads a URI or an absolute path.
   *
   * @throws RemoteFailure if it is neither, climbs with "..", or is a pattern
   */
  public static Location parse(String text) {
    Matcher parts = PARTS.matcher(text.matches("[^/]*://[^/]+") ? text + "/" : text);
    if (!parts.matches()) {
      throw RemoteFailure.invalid(
          "A location is an absolute URI, such as file:///data/trips or s3a://bucket/trips.");
    }
    String scheme = Objects.requireNonNullElse(parts.group(1), LOCAL).toLowerCase(Locale.ROOT);
    String authority = Objects.requireNonNullElse(parts.group(2), "");
    String path = parts.group(1) == null ? parts.group(3) : decoded(parts.group(3));
    List<String> segments =
        Arrays.stream(path.split("/"))
            .filter(each -> !each.isEmpty() && !each.equals("."))
            .toList();
    if (segments.contains("..")) {
      throw RemoteFailure.invalid("A location may not hold \"..\". Give its full path.");
    } else if (GLOB.matcher(path).find()) {
      throw RemoteFailure.invalid(
          "A location names one file or folder, so it may not hold a pattern such as *, ?, [ ] or { }. Give the folder that holds the files.");
    } else if (scheme.equals(LOCAL) && !authority.isEmpty()) {
      throw RemoteFailure.invalid(
          "A file URI has no host. Write it with three slashes, as in file:///data/trips.");
    }
    return new Location(scheme, authority, segments);
  }

  /** A path that is not properly escaped is taken as it is written. */
  private static String decoded(String path) {
    try {
      URI uri = new URI("file://" + path);
      return uri.getRawQuery() == null && uri.getRawFragment() == null ? uri.getPath() : path;
    } catch (URISyntaxException e) {
      return path;
    }
  }

  public boolean local() {
    return scheme.equals(LOCAL);
  }

  public String path() {
    return "/" + String.join("/", segments);
  }

  /** Whether it is the root, or lies below it. Links are not followed. */
  public boolean within(Location root) {
    return scheme.equals(root.scheme)
        && authority.equals(root.authority)
        && segments.size() >= root.segments.size()
        && segments.subList(0, root.segments.size()).equals(root.segments);
  }

  /** As Hadoop's file systems take it, without escapes. */
  public String literal() {
    return scheme + "://" + authority + path();
  }

  /** As {@link #parse} takes it. */
  @Override
  public String toString() {
    return literal().replace("%", "%25").replace(" ", "%20").replace("#", "%23");
  }
}
