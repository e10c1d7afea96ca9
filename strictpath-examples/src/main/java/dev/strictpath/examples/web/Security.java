package dev.strictpath.examples.web;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.AuthenticationEntryPoint;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.HttpStatusEntryPoint;
import org.springframework.security.web.csrf.CookieCsrfTokenRepository;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.security.web.csrf.CsrfTokenRequestHandler;
import org.springframework.security.web.firewall.StrictHttpFirewall;

/**
 * Who may call what: a session with a CSRF token for the page, or Basic authentication for scripts.
 */
@Configuration(proxyBeanMethods = false)
class Security {
  @Bean
  SecurityFilterChain filters(HttpSecurity http) {
    // No Basic challenge is sent, so a browser never attaches a password to another site's request.
    AuthenticationEntryPoint unauthorized = new HttpStatusEntryPoint(HttpStatus.UNAUTHORIZED);
    return http.authorizeHttpRequests(
            requests ->
                requests
                    .dispatcherTypeMatchers(DispatcherType.ERROR, DispatcherType.FORWARD)
                    .permitAll()
                    .requestMatchers("/", "/app.js", "/app.css", "/health", "/assets/**")
                    .permitAll()
                    .anyRequest()
                    .authenticated())
        .httpBasic(basic -> basic.authenticationEntryPoint(unauthorized))
        .formLogin(
            form ->
                form.loginPage("/")
                    .loginProcessingUrl("/login")
                    .successHandler((request, response, user) -> response.setStatus(204))
                    .failureHandler((request, response, failure) -> response.setStatus(401)))
        .logout(
            logout ->
                logout.logoutSuccessHandler((request, response, user) -> response.setStatus(204)))
        .exceptionHandling(handling -> handling.authenticationEntryPoint(unauthorized))
        .requestCache(cache -> cache.disable())
        .csrf(
            csrf ->
                csrf.csrfTokenRepository(CookieCsrfTokenRepository.withHttpOnlyFalse())
                    .csrfTokenRequestHandler(new HeaderToken())
                    .ignoringRequestMatchers(
                        request -> request.getHeader(HttpHeaders.AUTHORIZATION) != null))
        .headers(
            headers ->
                headers.contentSecurityPolicy(
                    policy ->
                        policy.policyDirectives("default-src 'self'; frame-ancestors 'none'")))
        .build();
  }

  @Bean
  Passwords passwords() {
    return new Passwords();
  }

  /** The default list of suspicious text would refuse ordinary names such as {@code 100%.txt}. */
  @Bean
  StrictHttpFirewall firewall() {
    StrictHttpFirewall firewall = new StrictHttpFirewall();
    firewall.getEncodedUrlBlocklist().retainAll(Set.of(";", "//"));
    firewall.getDecodedUrlBlocklist().clear();
    return firewall;
  }

  /** Looks only at the header: asking for a parameter would take in a stranger's whole upload. */
  private static final class HeaderToken implements CsrfTokenRequestHandler {
    @Override
    public void handle(
        HttpServletRequest request, HttpServletResponse response, Supplier<CsrfToken> token) {
      requireNonNull(token.get()); // which sets the cookie
    }

    @Override
    public @Nullable String resolveCsrfTokenValue(HttpServletRequest request, CsrfToken token) {
      return request.getHeader(token.getHeaderName());
    }
  }
}
