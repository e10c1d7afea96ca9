package dev.strictpath.examples.web;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.VirtualRoot;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.web.context.annotation.RequestScope;

/** Starts the service. Its two beans are the only places that a request can name. */
@SpringBootApplication(proxyBeanMethods = false)
public class FileService {
  /**
   * What the operator chooses.
   *
   * @param address the address to listen on
   * @param port the port, or 0 for any free one
   * @param data the directory for all files
   * @param quota each user's bytes
   * @param operationsPerMinute each user's file operations
   */
  public record Settings(String address, int port, Path data, long quota, int operationsPerMinute) {
    /** Returns the address as a URL has it. */
    String host() {
      return address.contains(":") ? "[" + address + "]" : address;
    }
  }

  /**
   * Where the users' files are, when several instances share them.
   *
   * @param directory a directory of any file system, such as a prefix in a bucket; or null for
   *     {@code uploads} in the data directory
   * @param recount how old a user's count may get before their files are counted again; zero for
   *     never
   */
  public record Uploads(@Nullable Path directory, Duration recount) {
    static final Uploads LOCAL = new Uploads(null, Duration.ZERO);
  }

  FileService() {}

  /** Returns once the service is listening, and tells {@code console} where. */
  public static ConfigurableApplicationContext start(Settings settings, Consumer<String> console)
      throws IOException {
    return start(settings, Uploads.LOCAL, console);
  }

  /** As {@link #start(Settings, Consumer)}, with the users' files elsewhere. */
  public static ConfigurableApplicationContext start(
      Settings settings, Uploads uploads, Consumer<String> console) throws IOException {
    Storage storage =
        new Storage(settings, uploads, Policy.builder().denyLinkCreation().denyPermissionChanges());
    Accounts accounts = Accounts.load(storage.config, console);
    storage.sweepInBackground(accounts.users().keySet());
    SpringApplication application = new SpringApplication(FileService.class);
    application.addInitializers(
        context -> {
          context.getBeanFactory().registerSingleton("storage", storage);
          context.getBeanFactory().registerSingleton("accounts", accounts);
        });
    ConfigurableApplicationContext context =
        application.run(
            "--spring.config.location=classpath:/web.properties",
            "--server.address=" + settings.address(),
            "--server.port=" + settings.port(),
            "--spring.servlet.multipart.max-request-size=" + (settings.quota() + (1 << 20)));
    console.accept(
        "Listening on http://"
            + settings.host()
            + ":"
            + context.getEnvironment().getProperty("local.server.port"));
    return context;
  }

  @Bean
  PathBoundary<WebAssets> assets(Storage storage) {
    return storage.assets;
  }

  /** Without a user there is no root, so no upload path can be made at all. */
  @Bean
  @RequestScope
  VirtualRoot<UserUploads> home(Storage storage, HttpServletRequest request) {
    return storage.home(request.getUserPrincipal().getName()).root;
  }
}
