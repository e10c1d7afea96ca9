package dev.strictpath.serde;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.javalin.Javalin;
import io.ktor.server.application.ApplicationCallPipeline;
import io.ktor.server.engine.EmbeddedServerKt;
import io.ktor.server.netty.Netty;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ReadListener;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.websocket.OnMessage;
import jakarta.websocket.server.ServerEndpoint;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import kotlin.Unit;
import org.apache.catalina.Context;
import org.apache.catalina.startup.Tomcat;
import org.apache.tomcat.websocket.server.WsSci;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * {@code trustRoots()} takes a root while a server starts, and none on the server's own threads.
 */
class ServerThreadsTest {
  private static final String LOOPBACK = "127.0.0.1";
  private static final BlockingQueue<String> OUTCOMES = new LinkedBlockingQueue<>();
  private static final Jackson.Mapper SHARED =
      Jackson.TWO.mapper(TrustTest.TRUSTING, Jackson.Setting.JSON);

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @ServerEndpoint("/socket")
  public static class Socket {
    @OnMessage
    public void onMessage(String message) {
      readRoot();
    }
  }

  static class Listening extends HttpServlet {
    @Override
    public void init() {
      readRoot();
    }

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      AsyncContext async = request.startAsync();
      request
          .getInputStream()
          .setReadListener(
              new ReadListener() {
                @Override
                public void onDataAvailable() throws IOException {
                  while (request.getInputStream().isReady()
                      && request.getInputStream().read() >= 0) {}
                }

                @Override
                public void onAllDataRead() {
                  readRoot();
                  async.start(
                      () -> {
                        readRoot();
                        async.complete();
                      });
                }

                @Override
                public void onError(Throwable failure) {
                  OUTCOMES.add(failure.toString());
                }
              });
    }
  }

  @RestController
  static class Deferring {
    @GetMapping("/")
    Callable<String> later() {
      return () -> {
        readRoot();
        return "";
      };
    }
  }

  @BeforeEach
  void forget() {
    OUTCOMES.clear();
  }

  @Test
  void tomcat(@TempDir Path temp) throws Exception {
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(temp.toString());
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", LOOPBACK);
    Context context = tomcat.addContext("", temp.toString());
    context.addServletContainerInitializer(new WsSci(), Set.of(Socket.class));
    var servlet = Tomcat.addServlet(context, "listening", new Listening());
    servlet.setAsyncSupported(true);
    servlet.setLoadOnStartup(1);
    servlet.addMapping("/");
    tomcat.start();
    try {
      assertAccepted();
      post(tomcat.getConnector().getLocalPort());
      assertRefused("a ReadListener");
      assertRefused("AsyncContext.start");
      message(tomcat.getConnector().getLocalPort());
    } finally {
      tomcat.stop();
      tomcat.destroy();
    }
  }

  @Test
  void javalinOnJetty() throws Exception {
    Javalin app =
        Javalin.create(
                config -> {
                  config.events.serverStarting(ServerThreadsTest::readRoot);
                  config.routes.post("/", context -> context.async(ServerThreadsTest::readRoot));
                  config.routes.ws("/socket", socket -> socket.onMessage(context -> readRoot()));
                })
            .start(LOOPBACK, 0);
    try {
      assertAccepted();
      post(app.port());
      assertRefused("async");
      message(app.port());
    } finally {
      app.stop();
    }
  }

  @Test
  void ktor() throws Exception {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    var server =
        EmbeddedServerKt.embeddedServer(
                Netty.INSTANCE,
                port,
                LOOPBACK,
                List.of(),
                (application, starting) -> {
                  readRoot();
                  application.intercept(
                      ApplicationCallPipeline.ApplicationPhase.getCall(),
                      (pipeline, subject, continuation) -> {
                        readRoot();
                        return Unit.INSTANCE;
                      });
                  return Unit.INSTANCE;
                })
            .start(false);
    try {
      assertAccepted();
      post(port);
      assertRefused("a handler");
    } finally {
      server.stop(0, 1000);
    }
  }

  @Test
  void aCallableOfSpringMvc() throws Exception {
    MockMvcBuilders.standaloneSetup(new Deferring())
        .build()
        .perform(MockMvcRequestBuilders.get("/"));
    assertRefused("a Callable");
  }

  @Test
  void aSchedulerOfReactor() throws Exception {
    Mono.just("").publishOn(Schedulers.boundedElastic()).subscribe(body -> readRoot());
    assertRefused("publishOn");
  }

  private static void readRoot() {
    Throwable failure = catchThrowable(() -> SHARED.read("{'dir':'.'}", TrustTest.Settings.class));
    OUTCOMES.add(failure == null ? "accepted" : failure.getMessage());
  }

  private void post(int port) throws Exception {
    client.send(
        HttpRequest.newBuilder(URI.create("http://" + LOOPBACK + ":" + port + "/"))
            .POST(HttpRequest.BodyPublishers.ofString("x"))
            .build(),
        HttpResponse.BodyHandlers.discarding());
  }

  private void message(int port) throws Exception {
    WebSocket socket =
        client
            .newWebSocketBuilder()
            .buildAsync(
                URI.create("ws://" + LOOPBACK + ":" + port + "/socket"),
                new WebSocket.Listener() {})
            .get();
    socket.sendText("x", true).get();
    assertRefused("a WebSocket");
    socket.abort();
  }

  private static void assertAccepted() throws InterruptedException {
    assertThat(OUTCOMES.poll(60, SECONDS)).as("at the start").isEqualTo("accepted");
  }

  private static void assertRefused(String where) throws InterruptedException {
    assertThat(OUTCOMES.poll(60, SECONDS)).as(where).contains("never to a request");
  }
}
