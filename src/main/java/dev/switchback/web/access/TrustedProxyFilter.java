package dev.switchback.web.access;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.springframework.boot.diagnostics.FailureAnalyzedException;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.security.web.util.matcher.IpAddressMatcher;
import org.springframework.stereotype.Component;
import org.springframework.util.Assert;
import org.springframework.web.filter.ForwardedHeaderFilter;
import org.springframework.web.filter.OncePerRequestFilter;

/** Applies the X-Forwarded headers of a trusted proxy, and hides those of any other caller. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 1)
class TrustedProxyFilter extends OncePerRequestFilter {
  private static final Pattern ADDRESSES =
      Pattern.compile("([\\d.]+|[\\da-fA-F.:]*:[\\da-fA-F.:]*)(/\\d{1,3})?");

  private final List<IpAddressMatcher> proxies;
  private final ForwardedHeaderFilter apply = new ForwardedHeaderFilter(false);
  private final ForwardedHeaderFilter hide = new ForwardedHeaderFilter(false);

  TrustedProxyFilter(AccessSettings settings) {
    proxies = settings.trustedProxies().stream().map(TrustedProxyFilter::matcher).toList();
    apply.setUseForwardedPrefix(true);
    apply.setRelativeRedirects(true);
    hide.setRemoveOnly(true);
  }

  private static IpAddressMatcher matcher(String entry) {
    try {
      Assert.isTrue(ADDRESSES.matcher(entry).matches(), "not an address");
      return new IpAddressMatcher(entry);
    } catch (IllegalArgumentException e) {
      throw new FailureAnalyzedException(
          "switchback.trusted-proxies holds '%s', which is not an IP address or a range of them."
              .formatted(entry),
          "Give addresses as 127.0.0.1, or ranges as 10.0.0.0/8.",
          e);
    }
  }

  @Override
  protected boolean shouldNotFilterAsyncDispatch() {
    return false;
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    boolean trusted = proxies.stream().anyMatch(proxy -> proxy.matches(request.getRemoteAddr()));
    (trusted ? apply : hide).doFilter(request, response, chain);
  }
}
