package dev.strictpath.testing.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.archive.Archives;
import dev.strictpath.archive.ExtractOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Runs steps such as {@code move a b} under a root, and prints one outcome for each. */
public final class Steps {
  private static Fuse fuse;
  private static PathBoundary<Object> whole;
  private static PathBoundary<Object> root;

  private Steps() {}

  public static void main(String[] args) throws IOException {
    if (System.getenv("FUSE") != null) {
      fuse = new Fuse(Path.of(System.getenv("FUSE")));
      Thread server = new Thread(fuse);
      server.setDaemon(true);
      server.start();
    }
    whole = PathBoundary.of(Path.of(args[0]));
    root = whole;
    for (String step : List.of(args).subList(1, args.length)) {
      try {
        System.out.println(run(step.replace("{e}", "\u00e9").split(" ", -1)));
      } catch (IOException | UncheckedIOException e) {
        System.out.println(e.getClass().getSimpleName() + " " + e.getMessage());
      }
    }
  }

  private static Object run(String[] words) throws IOException {
    String[] rest = Arrays.copyOfRange(words, 1, words.length);
    Policy.Builder policy =
        switch (words[0]) {
          case "deny" -> Policy.builder().deny(rest);
          case "allow" -> Policy.builder().allow(rest);
          case "quota" -> Policy.builder().maxTotalSize(Long.parseLong(words[1]));
          default -> null;
        };
    if (policy == null) {
      return operate(words);
    }
    root = whole.restrict(policy.build());
    return "done";
  }

  private static Object operate(String[] words) throws IOException {
    StrictPath<Object> path = root.join(words[1]);
    switch (words[0]) {
      case "read" -> {
        return path.readString();
      }
      case "stream" -> {
        try (InputStream in = path.newInputStream()) {
          return new String(in.readAllBytes(), UTF_8);
        }
      }
      case "size" -> {
        return path.size();
      }
      case "mode" -> {
        return PosixFilePermissions.toString(path.getPosixPermissions());
      }
      case "exists" -> {
        return path.exists();
      }
      case "list" -> {
        try (Stream<StrictPath<Object>> entries = path.list()) {
          return entries.map(entry -> entry.fileName()).sorted().toList();
        }
      }
      case "read-each" -> {
        try (Stream<StrictPath<Object>> entries = path.list()) {
          return entries.findFirst().orElseThrow().readString();
        }
      }
      case "used" -> {
        return root.usage().orElseThrow().bytes();
      }
      case "move-out" -> path.moveTo(whole.join(words[2]), REPLACE_EXISTING);
      case "move-in" -> whole.join(words[1]).moveTo(root.join(words[2]), REPLACE_EXISTING);
      case "link" -> path.createSymbolicLink(root.join(words[2]));
      case "view-link" ->
          Files.createSymbolicLink(path.toPath(), path.toPath().getFileSystem().getPath(words[2]));
      case "overwrite" ->
          Archives.extract(
              root.join(words[2]), path, ExtractOptions.defaults().withOverwrite(true));
      case "write" -> path.write(new byte[Integer.parseInt(words[2])]);
      case "atomic" -> path.writeAtomically(new byte[Integer.parseInt(words[2])]);
      case "atomic-stdin" -> path.writeAtomically(System.in);
      case "atomic-stream" ->
          path.writeAtomically(new ByteArrayInputStream(new byte[Integer.parseInt(words[2])]));
      case "scratch" -> path.newByteChannel(WRITE, TRUNCATE_EXISTING, DELETE_ON_CLOSE).close();
      case "hard" -> path.createHardLink(root.join(words[2]));
      case "extract" -> Archives.extract(root.join(words[2]).interopPath(), path);
      case "fuse" -> fuse.habits.add(words[1]);
      case "fuse-not" -> fuse.habits.remove(words[1]);
      case "stale" -> fuse.goStale();
      case "mkdirs" -> path.createDirectories();
      case "copy" -> path.copyTo(root.join(words[2]), REPLACE_EXISTING);
      case "clone" -> path.copyTo(root.join(words[2]), COPY_ATTRIBUTES);
      case "purge" ->
          path.asBoundary()
              .restrict(Policy.builder().deny("**/.env").build())
              .join(words[2])
              .deleteRecursively();
      case "move" -> path.moveTo(root.join(words[2]), REPLACE_EXISTING);
      case "rename" -> path.moveTo(root.join(words[2]), ATOMIC_MOVE);
      case "delete" -> path.deleteRecursively();
      default -> throw new IllegalArgumentException(words[0]);
    }
    return "done";
  }
}
