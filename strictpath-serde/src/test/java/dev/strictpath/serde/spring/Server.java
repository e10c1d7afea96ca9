package dev.strictpath.serde.spring;

import dev.strictpath.BoundaryOptions;
import dev.strictpath.Policy;
import dev.strictpath.VirtualPath;
import dev.strictpath.VirtualRoot;
import dev.strictpath.http.Download;
import dev.strictpath.http.HttpFailures;
import io.javalin.Javalin;
import io.javalin.http.Handler;
import jakarta.servlet.Servlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HEAD;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Request;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.startup.Tomcat;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.servlet.ServletContainer;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.Resource;
import org.springframework.http.CacheControl;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.handler.SimpleUrlHandlerMapping;
import org.springframework.web.reactive.resource.ResourceWebHandler;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Each server on a free loopback port, with the handler that the manual gives for it. */
enum Server {
  MVC {
    @Override
    Started start(Path base) {
      return boot(new Booted(base, List.of(Pages.class), MAPPING));
    }
  },
  WEBFLUX {
    @Override
    Started start(Path base) {
      return boot(Booted.reactive(base, List.of(Pages.class), MAPPING));
    }
  },
  SERVLET {
    @Override
    Started start(Path base) throws Exception {
      return tomcat(base, new DocsServlet(docs(base)), "/docs/*");
    }
  },
  JAVALIN {
    @Override
    Started start(Path base) throws IOException {
      VirtualRoot<Docs> docs = docs(base);
      Handler files =
          ctx -> {
            VirtualPath<Docs> file = docs.join(ctx.pathParam("file"));
            try (Download download = Download.of(file, ctx.req().getMethod(), ctx::header)) {
              ctx.status(download.status()).res().setContentType(null);
              download.headers().forEach(ctx::header);
              download.writeTo(ctx.res().getOutputStream());
            }
          };
      Javalin app =
          Javalin.create(
                  config -> {
                    config.routes.get("/docs/<file>", files).head("/docs/<file>", files);
                    config.routes.exception(
                        FileSystemException.class,
                        (e, ctx) -> ctx.status(HttpFailures.status(e, ctx.req().getMethod())));
                  })
              .start("127.0.0.1", 0);
      return new Started(app.port(), app::stop);
    }
  },
  JERSEY {
    @Override
    Started start(Path base) throws Exception {
      return tomcat(
          base,
          new ServletContainer(new ResourceConfig().register(new DocsResource(docs(base)))),
          "/*");
    }
  };

  private static final String MAPPING = "server.mime-mappings.own=text/x-own";

  interface Docs {}

  record Started(int port, AutoCloseable server) {}

  /** Serves {@code current} in {@code base}, which can be a link that is re-pointed. */
  abstract Started start(Path base) throws Exception;

  static VirtualRoot<Docs> docs(Path base) throws IOException {
    return VirtualRoot.<Docs>of(
            base.resolve("current"), BoundaryOptions.defaults().withRootResolvedPerJoin(true))
        .restrict(Policy.builder().deny(".env").build());
  }

  @RestController
  static class Pages {
    @Bean
    VirtualRoot<Docs> docs(@Value("${base}") String base) throws IOException {
      return Server.docs(Path.of(base));
    }

    @GetMapping("/docs/{*file}")
    Resource get(@PathVariable VirtualPath<Docs> file) {
      return new ValidatedPathResource(file);
    }

    @Bean
    WebMvcConfigurer mvcLocation(VirtualRoot<Docs> docs) {
      return new WebMvcConfigurer() {
        @Override
        public void addResourceHandlers(
            org.springframework.web.servlet.config.annotation.ResourceHandlerRegistry registry) {
          registry
              .addResourceHandler("/static/**")
              .addResourceLocations(new ValidatedPathResource(docs.root()))
              .setCacheControl(CacheControl.noCache())
              .resourceChain(true);
        }
      };
    }

    /** WebFlux's registry takes locations only as text. */
    @Bean
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    SimpleUrlHandlerMapping fluxLocation(VirtualRoot<Docs> docs) throws Exception {
      ResourceWebHandler handler = new ResourceWebHandler();
      handler.setLocations(List.of(new ValidatedPathResource(docs.root())));
      handler.setCacheControl(CacheControl.noCache());
      handler.afterPropertiesSet();
      return new SimpleUrlHandlerMapping(Map.of("/static/**", handler), 1);
    }
  }

  static class DocsServlet extends HttpServlet {
    private final transient VirtualRoot<Docs> docs;

    DocsServlet(VirtualRoot<Docs> docs) {
      this.docs = docs;
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      String path = Objects.toString(request.getPathInfo(), "/");
      try (Download download =
          Download.of(docs.join(path), request.getMethod(), request::getHeader)) {
        response.setStatus(download.status());
        download.headers().forEach(response::setHeader);
        download.writeTo(response.getOutputStream());
      } catch (FileSystemException e) {
        if (response.isCommitted()) {
          throw e;
        }
        response.sendError(HttpFailures.status(e, request.getMethod()));
      }
    }
  }

  @jakarta.ws.rs.Path("/docs/{file: .*}")
  public static class DocsResource {
    private final VirtualRoot<Docs> docs;

    DocsResource(VirtualRoot<Docs> docs) {
      this.docs = docs;
    }

    @HEAD
    public Response head(
        @PathParam("file") String path, @Context Request request, @Context HttpHeaders headers) {
      return get(path, request, headers);
    }

    @GET
    public Response get(
        @PathParam("file") String path, @Context Request request, @Context HttpHeaders headers) {
      try {
        Download download =
            Download.of(docs.join(path), request.getMethod(), headers::getHeaderString);
        Response.ResponseBuilder response = Response.status(download.status());
        download.headers().forEach(response::header);
        return response.entity(download.body()).build();
      } catch (IOException e) {
        throw new WebApplicationException(e, HttpFailures.status(e, request.getMethod()));
      }
    }
  }

  private static Started boot(Booted app) {
    return new Started(app.port(), app);
  }

  private static Started tomcat(Path base, Servlet servlet, String pattern)
      throws LifecycleException {
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(base.resolve("tomcat").toString());
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    // Jersey does not break a response off, so the client waits for this.
    tomcat.getConnector().setProperty("keepAliveTimeout", "1500");
    Tomcat.addServlet(tomcat.addContext("", null), "docs", servlet).addMapping(pattern);
    tomcat.start();
    return new Started(
        tomcat.getConnector().getLocalPort(),
        () -> {
          tomcat.stop();
          tomcat.destroy();
        });
  }
}
