package dev.strictpath.examples.cli;

import dev.strictpath.examples.web.FileService;
import dev.strictpath.roots.OsDirectories;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Path;
import java.time.Duration;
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

  @Option(
      names = "--uploads",
      paramLabel = "URI",
      description =
          "Where the users' files are kept, such as s3://bucket/prefix, with its provider on the class path. Default: uploads in the data directory.")
  @Nullable String uploads;

  @Option(
      names = "--recount",
      paramLabel = "SECONDS",
      description =
          "How often an active user's files are counted again, for instances that share them; 0 is never. Default: 60 with --uploads, else 0.")
  @Nullable Integer recount;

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

  FileService.Uploads uploads(Main main) throws IOException {
    int seconds = recount != null ? recount : uploads != null ? 60 : 0;
    if (seconds < 0) {
      throw new IOException("--recount cannot be negative");
    }
    return new FileService.Uploads(
        uploads == null ? null : locate(uploads, main), Duration.ofSeconds(seconds));
  }

  /** No message repeats the URI, which may hold a secret key. */
  private static Path locate(String text, Main main) throws IOException {
    if (!text.matches("(?s)[A-Za-z][A-Za-z0-9+.-]+:/.*")) {
      return RootOption.expand(text, main.environment);
    }
    try {
      return Path.of(new URI(text));
    } catch (FileSystemNotFoundException e) {
      throw new IOException(
          "--uploads: no file system is open for "
              + text.substring(0, text.indexOf(':'))
              + ": URIs; add its provider to the class path, and start with java -cp");
    } catch (URISyntaxException | RuntimeException e) {
      throw new IOException("--uploads: it is not a URI that its provider accepts");
    }
  }
}
