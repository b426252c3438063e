package dev.switchback.web.access;

import dev.switchback.web.ApiException;
import dev.switchback.web.error.ErrorDocument;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * Guards a service without keys against the user's own browser: a page from another site may call
 * loopback directly, or under a name of its own that it has pointed there.
 */
final class SameSiteFilter extends OncePerRequestFilter {
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|\\[::1]");
  private static final Pattern ADDRESS =
      Pattern.compile("(?i)\\d{1,3}(\\.\\d{1,3}){3}|\\[[\\da-f:.]+]");

  private final AccessSettings settings;

  SameSiteFilter(AccessSettings settings) {
    this.settings = settings;
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    String host = request.getServerName();
    if (!isOwn(host)) {
      refuse(
          "The host name '%s' is not this service's. Use localhost, or add the name to switchback.allowed-hosts."
              .formatted(host),
          response);
    } else if (isFromAnotherSite(request)) {
      refuse(
          "Pages of other sites may not call this service. Open its own page. If that lies behind a proxy, add the proxy's host name to switchback.allowed-hosts.",
          response);
    } else {
      chain.doFilter(request, response);
    }
  }

  private boolean isOwn(String host) {
    return LOOPBACK.matcher(host).matches()
        || (settings.allowAnonymous() && ADDRESS.matcher(host).matches())
        || isListed(host);
  }

  /** Whether the operator has named the host, which may come with a port. */
  private boolean isListed(String authority) {
    String host = authority.replaceFirst(":\\d+$", "");
    return settings.allowedHosts().stream().anyMatch(host::equalsIgnoreCase);
  }

  private boolean isFromAnotherSite(HttpServletRequest request) {
    String origin = request.getHeader(HttpHeaders.ORIGIN);
    String site = request.getHeader("Sec-Fetch-Site");
    boolean foreign = "cross-site".equals(site) || "same-site".equals(site);
    if (origin != null) {
      String authority = origin.replaceFirst("^https?://", "");
      // A proxy may replace Host or drop its port. The browser then tells other ports' pages apart.
      return !authority.equalsIgnoreCase(request.getHeader(HttpHeaders.HOST))
          && (foreign || !isListed(authority));
    }
    // Browsers send no Origin for images and scripts. Following a link here does no harm.
    boolean link =
        "GET".equals(request.getMethod()) && "document".equals(request.getHeader("Sec-Fetch-Dest"));
    return foreign && !link;
  }

  private static void refuse(String detail, HttpServletResponse response) throws IOException {
    ErrorDocument.send(new ApiException(HttpStatus.FORBIDDEN, detail), response);
  }
}
