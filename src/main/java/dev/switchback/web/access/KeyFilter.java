package dev.switchback.web.access;

import dev.switchback.web.ApiException;
import dev.switchback.web.Tenant;
import dev.switchback.web.error.ErrorDocument;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.util.StringUtils;
import org.springframework.web.filter.OncePerRequestFilter;

/** Signs in the tenant whose key the request bears. */
final class KeyFilter extends OncePerRequestFilter {
  private static final String SCHEME = "Bearer ";

  private final ApiKeys keys;

  KeyFilter(ApiKeys keys) {
    this.keys = keys;
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    String header = request.getHeader(HttpHeaders.AUTHORIZATION);
    if (header != null && StringUtils.startsWithIgnoreCase(header, SCHEME)) {
      keys.tenantOf(header.substring(SCHEME.length()).strip()).ifPresent(KeyFilter::signIn);
    }
    chain.doFilter(request, response);
  }

  private static void signIn(Tenant tenant) {
    SecurityContextHolder.getContext()
        .setAuthentication(
            UsernamePasswordAuthenticationToken.authenticated(tenant.name(), null, List.of()));
  }

  static void refuse(HttpServletResponse response) throws IOException {
    response.setHeader(HttpHeaders.WWW_AUTHENTICATE, SCHEME.strip());
    ErrorDocument.send(
        new ApiException(
            HttpStatus.UNAUTHORIZED,
            "The key is missing or unknown. Send the header 'Authorization: Bearer <key>'."),
        response);
  }
}
