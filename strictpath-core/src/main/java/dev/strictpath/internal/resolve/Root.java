package dev.strictpath.internal.resolve;

import dev.strictpath.internal.parse.Platform;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.parse.Refusal;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * The directory that paths are kept in.
 *
 * @param platform the rules of its file system
 * @param anchor the first root, whose ancestors are trusted; nothing below it is
 * @param location the canonical root: the anchor, or a directory that it was narrowed to
 * @param alias the root as its owner spelled it
 */
public record Root(Platform platform, Path anchor, Path location, Path alias) {
  /** Canonicalises an existing directory. */
  public static Root of(Path directory) throws IOException {
    Path alias = directory.toAbsolutePath();
    Path real = real(alias);
    Platform platform = Platform.of(real);
    if (platform.isLinux() && !real.equals(alias)) {
      Resolver.unconfined(alias, new ProcessLinkGuard(alias));
    }
    if (!Files.readAttributes(real, BasicFileAttributes.class).isDirectory()) {
      throw new NotDirectoryException(Printable.escape(directory.toString()));
    }
    return new Root(platform, real, real, alias);
  }

  /** Tells whether {@code directory}, a trusted path, leads to the anchor now. */
  public boolean isAnchoredAt(Path directory) throws IOException {
    return anchor.equals(real(directory));
  }

  /** The SFTP provider's real path follows no link. */
  private static Path real(Path directory) throws IOException {
    Path real = directory.toRealPath();
    Platform platform = Platform.of(real);
    if (!platform.isRemote() || PathEntries.kind(real, platform) != EntryKind.LINK) {
      return real;
    }
    try {
      return Resolver.unconfined(real, new PathCursor(real));
    } catch (Refusal e) {
      throw new FileSystemException(Printable.escape(directory.toString()), null, e.getMessage());
    }
  }

  /** Returns the root at {@code directory}, a canonical location under this one. */
  public Root narrow(Path directory) {
    Path spelled = alias;
    for (Path name : namesBetween(location, directory)) {
      spelled = spelled.resolve(name);
    }
    return new Root(platform, anchor, directory, spelled);
  }

  /** Returns the way from this root to {@code place}, with {@code /} between the names. */
  public String relativePath(Path place) {
    StringJoiner path = new StringJoiner("/");
    namesBetween(location, place).forEach(name -> path.add(name.toString()));
    return path.toString();
  }

  /** Compares locations of any two file systems. The SFTP provider throws at a foreign path. */
  public static boolean isSame(Path location, Path other) {
    return location.getFileSystem().equals(other.getFileSystem()) && location.equals(other);
  }

  /** Returns the names that lead from {@code ancestor} down to {@code descendant}. */
  public static List<Path> namesBetween(Path ancestor, Path descendant) {
    List<Path> names = new ArrayList<>();
    for (int i = ancestor.getNameCount(); i < descendant.getNameCount(); i++) {
      names.add(descendant.getName(i));
    }
    return names;
  }

  /** Returns what follows this root in absolute input, or null if it starts elsewhere. */
  public @Nullable List<Path> strip(String prefix, List<Path> names) throws Refusal {
    if (!platform.isWindows()) {
      return prefix.startsWith("/") ? strip(location.getRoot(), names) : null;
    }
    if (prefix.endsWith(":")) {
      return strip(platform.path(prefix + "\\"), names);
    }
    if (prefix.equals("//") && names.size() >= 2) {
      // Only ever compared: looking at a share would reach for the network.
      Path share = platform.path("\\\\" + names.get(0) + "\\" + names.get(1) + "\\");
      return strip(share, names.subList(2, names.size()));
    }
    return null;
  }

  /** Returns what follows this root in an absolute path, or null if it starts elsewhere. */
  public @Nullable List<Path> strip(@Nullable Path top, List<Path> names) {
    boolean startsAll = location.getNameCount() == 0; // "/" starts the alias too
    List<Path> rest = strip(startsAll ? alias : location, top, names);
    return rest != null ? rest : strip(startsAll ? location : alias, top, names);
  }

  private static @Nullable List<Path> strip(Path spelling, @Nullable Path top, List<Path> names) {
    if (!Objects.equals(top, spelling.getRoot())) {
      return null;
    }
    int matched = 0;
    for (Path expected : RawNames.split(spelling)) {
      if (isDot(expected)) {
        continue;
      }
      while (matched < names.size() && isDot(names.get(matched))) {
        matched++;
      }
      if (matched == names.size() || !names.get(matched++).equals(expected)) {
        return null;
      }
    }
    return names.subList(matched, names.size());
  }

  private static boolean isDot(Path name) {
    return name.toString().equals(".");
  }
}
