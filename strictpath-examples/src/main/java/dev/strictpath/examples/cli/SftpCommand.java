package dev.strictpath.examples.cli;

import dev.strictpath.examples.web.SftpService;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** Serves the file-sharing service's accounts and files over SFTP alone. */
@Command(
    name = "sftp",
    description = "Run the file-sharing service over SFTP.",
    showDefaultValues = true)
final class SftpCommand implements Callable<Integer> {
  @ParentCommand Main main;

  @Option(names = "--port", paramLabel = "PORT", description = "The port; 0 takes any free one.")
  int port = 2222;

  @Mixin ServiceOptions options = new ServiceOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    SftpService.start(
        options.settings(options.announceData(main), port),
        options.uploads(main),
        main.terminal::print);
    Thread.currentThread().join(); // until the process is stopped
    return 0;
  }
}
