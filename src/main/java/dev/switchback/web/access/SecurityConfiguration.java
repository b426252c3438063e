package dev.switchback.web.access;

import jakarta.servlet.DispatcherType;
import java.net.InetAddress;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.diagnostics.FailureAnalyzedException;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.config.observation.SecurityObservationSettings;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.header.HeaderWriterFilter;

/** With keys, all but the open paths need one. Without, only this machine is let in. */
@Configuration(proxyBeanMethods = false)
class SecurityConfiguration {
  private static final String[] OPEN_PATHS = {
    "/",
    "/index.html",
    "/favicon.ico",
    "/page/**",
    "/webjars/**",
    "/swagger-ui.html",
    "/swagger-ui/**",
    "/v3/api-docs*/**",
    "/actuator/health/**"
  };
  private static final String CONTENT_POLICY =
      "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; frame-ancestors 'none'";

  /** Otherwise each filter is wrapped in a timer, even one that nobody reads. */
  @Bean
  SecurityObservationSettings observations() {
    return SecurityObservationSettings.noObservations();
  }

  @Bean
  SecurityFilterChain access(HttpSecurity http, AccessSettings settings, Environment environment) {
    // There are no cookies, so there is no session to forge a request with.
    http.csrf(AbstractHttpConfigurer::disable)
        .logout(AbstractHttpConfigurer::disable)
        .requestCache(AbstractHttpConfigurer::disable)
        .sessionManagement(each -> each.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
        .headers(
            headers ->
                headers
                    .contentSecurityPolicy(policy -> policy.policyDirectives(CONTENT_POLICY))
                    .addObjectPostProcessor(new HeadersFirst()));
    ApiKeys keys = new ApiKeys(settings.apiKeys());
    if (!keys.isEmpty()) {
      return requireKeys(http, keys).build();
    }
    if (!settings.allowAnonymous()) {
      requireLoopback(environment, "server.address");
      if (environment.containsProperty("management.server.port")) {
        requireLoopback(environment, "management.server.address");
      }
    }
    return http.addFilterBefore(new SameSiteFilter(settings), AnonymousAuthenticationFilter.class)
        .build();
  }

  private static HttpSecurity requireKeys(HttpSecurity http, ApiKeys keys) {
    return http.addFilterBefore(new KeyFilter(keys), AnonymousAuthenticationFilter.class)
        .exceptionHandling(
            each -> each.authenticationEntryPoint((in, out, cause) -> KeyFilter.refuse(out)))
        .authorizeHttpRequests(
            requests ->
                requests
                    // The end of a wait continues a request that was let in already.
                    .dispatcherTypeMatchers(DispatcherType.ASYNC)
                    .permitAll()
                    .requestMatchers(OPEN_PATHS)
                    .permitAll()
                    .anyRequest()
                    .authenticated());
  }

  static void requireLoopback(Environment environment, String setting) {
    InetAddress address = Binder.get(environment).bind(setting, InetAddress.class).orElse(null);
    if (address == null || !address.isLoopbackAddress()) {
      throw new FailureAnalyzedException(
          "%s is not a loopback address, and without keys the service listens on loopback only."
              .formatted(setting),
          "Set switchback.api-keys, or set switchback.allow-anonymous=true to let in everyone who can reach it.");
    }
  }

  /** Written late, the headers would race with the thread that sends a job's events. */
  private static final class HeadersFirst implements ObjectPostProcessor<HeaderWriterFilter> {
    @Override
    public <F extends HeaderWriterFilter> F postProcess(F filter) {
      filter.setShouldWriteHeadersEagerly(true);
      return filter;
    }
  }
}
