package dev.strictpath.examples.web;

import dev.strictpath.Policy;
import dev.strictpath.serde.PathBindings;
import dev.strictpath.serde.jackson3.StrictPathModule;
import dev.strictpath.serde.spring.StrictPathConverter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.json.JsonMapper;

/** Starts the service, and makes its parameters and JSON bodies bind paths for the current user. */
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

  FileService() {}

  /** Returns once the service is listening, and tells {@code console} where. */
  public static ConfigurableApplicationContext start(Settings settings, Consumer<String> console)
      throws IOException {
    Storage storage =
        new Storage(settings, Policy.builder().denyLinkCreation().denyPermissionChanges());
    Accounts accounts = Accounts.load(storage.config, console);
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
  StrictPathConverter parameters(Storage storage) {
    return new StrictPathConverter(storage::bindings);
  }

  @Bean
  JacksonJsonHttpMessageConverter bodies(Storage storage) {
    // The module binds nothing, so a body can only ever name what its own request may.
    return new JacksonJsonHttpMessageConverter(
        JsonMapper.builder().addModule(new StrictPathModule(PathBindings.builder().build()))) {
      @Override
      protected ObjectReader customizeReader(ObjectReader reader, JavaType type) {
        return reader.withAttribute(PathBindings.class, storage.bindings());
      }
    };
  }
}
