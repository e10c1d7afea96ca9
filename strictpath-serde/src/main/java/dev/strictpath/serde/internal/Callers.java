package dev.strictpath.serde.internal;

import java.util.List;

/**
 * Tells request data from configuration by who is asking. Spring hands both to one converter, and
 * an application both to one mapper, with nothing in the call that says which is which.
 *
 * <p>The nearest known caller decides, so a bean that is first made during a request still gets its
 * properties.
 */
final class Callers {
  private static final List<String> CONFIGURATION =
      List.of(
          "dev.strictpath.serde.config.ConfigStore.",
          "org.springframework.beans.factory.support.",
          "org.springframework.boot.context.properties.bind.");

  /** Code that runs only for a request or message, and not while a server starts. */
  private static final List<String> REQUEST =
      List.of(
          "org.springframework.validation.DataBinder.",
          "org.springframework.http.",
          "org.springframework.web.bind.",
          "org.springframework.web.filter.",
          "org.springframework.web.method.",
          "org.springframework.web.reactive.",
          "org.springframework.web.socket.",
          "org.springframework.graphql.",
          "org.springframework.messaging.",
          "org.springframework.amqp.",
          "org.springframework.jms.",
          "org.springframework.kafka.",
          "jakarta.servlet.http.HttpServlet.service",
          "javax.servlet.http.HttpServlet.service",
          "org.apache.catalina.core.ApplicationFilterChain.",
          "org.eclipse.jetty.server.Server.handle",
          "io.undertow.server.Connectors.",
          "io.netty.channel.AbstractChannelHandlerContext.",
          "com.sun.net.httpserver.Filter",
          "com.fasterxml.jackson.jakarta.rs.",
          "com.fasterxml.jackson.jaxrs.",
          "tools.jackson.jakarta.rs.",
          "org.glassfish.jersey.server.ServerRuntime",
          "org.jboss.resteasy.reactive.server.",
          "io.micronaut.http.",
          "io.vertx.ext.web.",
          "io.helidon.webserver.http.");

  private Callers() {}

  /** Tells whether this thread is reading on behalf of a request. */
  static boolean serveRequest() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .map(frame -> frame.getClassName() + "." + frame.getMethodName())
                    .filter(caller -> isIn(REQUEST, caller) || isIn(CONFIGURATION, caller))
                    .findFirst())
        .filter(caller -> isIn(REQUEST, caller))
        .isPresent();
  }

  private static boolean isIn(List<String> prefixes, String caller) {
    return prefixes.stream().anyMatch(caller::startsWith);
  }
}
