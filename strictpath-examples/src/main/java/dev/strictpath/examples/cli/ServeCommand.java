package dev.strictpath.examples.cli;

import dev.strictpath.examples.web.FileService;
import dev.strictpath.examples.web.SftpService;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** Runs the file-sharing service. Spring is not loaded until it is called. */
@Command(name = "serve", description = "Run a file-sharing service.", showDefaultValues = true)
final class ServeCommand implements Callable<Integer> {
  @ParentCommand Main main;

  @Option(names = "--port", paramLabel = "PORT", description = "The port; 0 takes any free one.")
  int port = 3000;

  @Option(
      names = "--sftp-port",
      paramLabel = "PORT",
      description = "Also serve SFTP, on this port.")
  @Nullable Integer sftpPort;

  @Mixin ServiceOptions options = new ServiceOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path directory = options.announceData(main);
    FileService.Uploads uploads = options.uploads(main);
    if (sftpPort != null) {
      SftpService.start(options.settings(directory, sftpPort), uploads, main.terminal::print);
    }
    try {
      FileService.start(options.settings(directory, port), uploads, main.terminal::print);
    } catch (RuntimeException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new IOException(
          "cannot serve on " + options.address + ":" + port + ": " + cause.getMessage(), e);
    }
    Thread.currentThread().join(); // until the process is stopped
    return 0;
  }
}
