package dev.strictpath.examples.cli;

import dev.strictpath.examples.web.FileService;
import dev.strictpath.roots.OsDirectories;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code serve} and {@code sftp} both take. */
final class ServiceOptions {
  private static final int OPERATIONS_PER_MINUTE = 200_000;

  @Option(names = "--address", paramLabel = "IP", description = "The address to listen on.")
  String address = "127.0.0.1";

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description =
          "Where everything is kept. Default: the system's directory for application data.")
  @Nullable String data;

  @Option(names = "--quota", paramLabel = "MIB", description = "Each user's space.")
  int quota = 4096;

  /** Finds the data directory, and says where it is. */
  Path announceData(Main main) throws IOException {
    Path directory =
        data == null
            ? OsDirectories.data("strictpath").root().interopPath()
            : RootOption.expand(data, main.environment);
    main.terminal.print("Data is in " + directory);
    return directory;
  }

  FileService.Settings settings(Path directory, int port) {
    return new FileService.Settings(
        address, port, directory, (long) quota << 20, OPERATIONS_PER_MINUTE);
  }
}
