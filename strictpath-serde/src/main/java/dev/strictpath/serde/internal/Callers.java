package dev.strictpath.serde.internal;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLogger;

/**
 * Guesses, for the deprecated {@code trustRoots()}, whether text is request data or configuration,
 * by who is asking. Work that a server hands to a thread of the application's own cannot be told.
 *
 * <p>The nearest known caller decides, so a bean that is first made during a request still gets its
 * properties.
 */
final class Callers {
  enum Kind {
    CONFIGURATION,
    REQUEST,
    UNKNOWN
  }

  private static final AtomicBoolean WARNED = new AtomicBoolean();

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
          "org.springframework.web.context.request.async.",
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
          "org.apache.catalina.core.AsyncContextImpl",
          "org.apache.coyote.",
          "org.apache.tomcat.util.net.",
          "org.apache.tomcat.websocket.Ws",
          "org.apache.tomcat.websocket.pojo.",
          "org.eclipse.jetty.io.",
          "org.eclipse.jetty.server.Server.handle",
          "org.eclipse.jetty.util.thread.QueuedThreadPool",
          "org.eclipse.jetty.websocket.core.",
          "reactor.core.scheduler.",
          "io.javalin.http.",
          "io.ktor.serialization.",
          "io.ktor.server.netty.EventLoopGroupProxy",
          "io.ktor.util.pipeline.",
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

  /** Returns what this thread is reading for. */
  static Kind nearest() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .map(frame -> frame.getClassName() + "." + frame.getMethodName())
                    .filter(caller -> isIn(REQUEST, caller) || isIn(CONFIGURATION, caller))
                    .findFirst())
        .map(caller -> isIn(REQUEST, caller) ? Kind.REQUEST : Kind.CONFIGURATION)
        .orElse(Kind.UNKNOWN);
  }

  /**
   * Says that a root was taken from an unknown caller. Without a provider SLF4J would drop that.
   */
  static void warnOnce() {
    if (WARNED.getAndSet(true)) {
      return;
    }
    String message =
        "StrictPath's trustRoots() has accepted a root, and cannot tell whether it came from a request; trust only the read of the configuration, with "
            + Target.HOW_TO_TRUST;
    Logger log = LoggerFactory.getLogger("dev.strictpath");
    if (log instanceof NOPLogger) {
      System.getLogger("dev.strictpath").log(System.Logger.Level.WARNING, message);
    } else {
      log.warn(message);
    }
  }

  private static boolean isIn(List<String> prefixes, String caller) {
    return prefixes.stream().anyMatch(caller::startsWith);
  }
}
