package dev.strictpath.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiles every Java snippet in the README and the docs, and follows their links. */
class DocsTest {
  /** What a snippet may take for granted. */
  private static final String CONTEXT =
      """
      import com.fasterxml.jackson.databind.ObjectMapper;
      import com.google.common.jimfs.Jimfs;
      import dev.strictpath.*;
      import dev.strictpath.archive.*;
      import dev.strictpath.examples.cli.Main;
      import dev.strictpath.http.*;
      import dev.strictpath.overlay.*;
      import dev.strictpath.sqlite.*;
      import dev.strictpath.mount.*;
      import dev.strictpath.process.*;
      import dev.strictpath.roots.*;
      import dev.strictpath.serde.*;
      import dev.strictpath.serde.config.*;
      import dev.strictpath.serde.spring.*;
      import io.javalin.Javalin;
      import io.javalin.http.Handler;
      import jakarta.servlet.http.*;
      import jakarta.ws.rs.GET;
      import jakarta.ws.rs.HEAD;
      import jakarta.ws.rs.PathParam;
      import jakarta.ws.rs.WebApplicationException;
      import jakarta.ws.rs.core.Context;
      import jakarta.ws.rs.core.HttpHeaders;
      import jakarta.ws.rs.core.Request;
      import jakarta.ws.rs.core.Response;
      import java.io.*;
      import java.nio.file.*;
      import java.nio.file.FileSystem;
      import java.time.*;
      import java.util.*;
      import java.util.concurrent.*;
      import java.util.stream.*;
      import org.springframework.boot.context.properties.*;
      import org.springframework.context.annotation.*;
      import org.springframework.core.io.Resource;
      import org.springframework.format.FormatterRegistry;
      import org.springframework.http.ResponseEntity;
      import org.springframework.web.bind.annotation.*;
      import org.springframework.web.context.annotation.RequestScope;
      import org.springframework.web.multipart.MultipartFile;
      import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
      import picocli.CommandLine;

      class Snippet {
        interface Uploads {}
        interface Assets {}
        interface AppConfig {}
        interface Docs {}
        static VirtualRoot<Docs> docs;
        static HttpServletRequest request;
        static String untrusted, userId, json;
        static byte[] bytes;
        static Path base;
        static PathBoundary<Uploads> uploads;
        static PathBoundary<Assets> assets;
        static PathBoundary<AppConfig> config;
        static VirtualRoot<Uploads> home;
        static ConfigStore<AppConfig> userStore, workspaceStore;

        void run(String[] args) throws Exception {
          %s
        }
      }
      """;

  static Stream<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("../docs"))) {
      return Stream.concat(
          Stream.of(Path.of("../README.md")),
          docs.filter(page -> page.toString().endsWith(".md")).sorted().toList().stream());
    }
  }

  static Stream<Arguments> snippets() throws IOException {
    List<Arguments> snippets = new ArrayList<>();
    for (Path page : pages().toList()) {
      Pattern.compile("(?s)```java\\R(.*?)```")
          .matcher(Files.readString(page))
          .results()
          .forEach(block -> snippets.add(arguments(page, block.group(1))));
    }
    return snippets.stream();
  }

  @ParameterizedTest(name = "{0} {index}")
  @MethodSource("snippets")
  void compiles(Path page, String snippet, @TempDir Path temp) throws IOException {
    Path source = Files.writeString(temp.resolve("Snippet.java"), CONTEXT.formatted(snippet));
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                errors,
                errors,
                "-proc:none",
                "-encoding",
                "UTF-8",
                "-cp",
                System.getProperty("java.class.path"),
                source.toString());
    assertThat(status).as("%s: %s", page, errors.toString(UTF_8)).isZero();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(Path page) throws IOException {
    List<String> broken = new ArrayList<>();
    Matcher link = Pattern.compile("]\\(([\\w./-]*)(?:#([^)]*))?\\)").matcher(prose(page));
    while (link.find()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      String anchor = link.group(2);
      if (!Files.exists(target) || (anchor != null && !anchors(target).contains(anchor))) {
        broken.add(link.group());
      }
    }
    assertThat(broken).as("broken links in %s", page).isEmpty();
  }

  /** Returns the anchors that GitHub makes of the page's headings. */
  private static List<String> anchors(Path page) throws IOException {
    return Pattern.compile("(?m)^#+ (.*)$")
        .matcher(prose(page))
        .results()
        .map(heading -> heading.group(1).toLowerCase(Locale.ROOT))
        .map(heading -> heading.replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  /** Returns the page without its code blocks, in which a comment can look like a heading. */
  private static String prose(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?s)```.*?```", "");
  }
}
