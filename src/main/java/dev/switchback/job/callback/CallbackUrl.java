package dev.switchback.job.callback;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * An http or https URL that every server reads as the same place, so that a prefix can bound it.
 */
record CallbackUrl(URI uri) {
  /**
   * What a server may resolve to another path: dot segments, parameters, and escaped separators.
   */
  private static final Pattern AMBIGUOUS =
      Pattern.compile("(?i)/\\.\\.?(/|$)|;|%(2e|2f|5c|25|3b|[01][0-9a-f])");

  private static final int LAST_PORT = 65_535;

  static Optional<CallbackUrl> parse(String text) {
    URI uri;
    try {
      uri = new URI(text);
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
    boolean plain =
        text.chars().allMatch(c -> c < 0x7f)
            && ("http".equalsIgnoreCase(uri.getScheme())
                || "https".equalsIgnoreCase(uri.getScheme()))
            && uri.getHost() != null
            && uri.getPort() <= LAST_PORT
            && uri.getRawUserInfo() == null
            && uri.getRawFragment() == null
            && !AMBIGUOUS.matcher(uri.getRawPath()).find();
    return plain ? Optional.of(new CallbackUrl(uri)) : Optional.empty();
  }

  /**
   * Whether the scheme, host and port are the prefix's, and the path starts with its whole
   * segments.
   */
  boolean liesUnder(CallbackUrl prefix) {
    String folder = prefix.uri.getRawPath().replaceFirst("/?$", "/");
    return uri.getScheme().equalsIgnoreCase(prefix.uri.getScheme())
        && uri.getHost().equalsIgnoreCase(prefix.uri.getHost())
        && port() == prefix.port()
        && (uri.getRawPath() + "/").startsWith(folder);
  }

  private int port() {
    if (uri.getPort() >= 0) {
      return uri.getPort();
    }
    return "https".equalsIgnoreCase(uri.getScheme()) ? 443 : 80;
  }
}
