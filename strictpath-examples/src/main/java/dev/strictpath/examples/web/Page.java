package dev.strictpath.examples.web;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Some of a folder's entries, in the order of a listing. However large the folder is, no more than
 * these are ever in memory.
 *
 * @param items the entries
 * @param next what to ask for to get the following page, or null if this is the last
 */
record Page(List<Item> items, @Nullable String next) {
  /** Roughly the most bytes of heap for one page. */
  private static final int ROOM = 8 << 20;

  record Item(String name, boolean directory, long size, Instant modified) {}

  /** Names that are not text can read the same, and {@code raw} then tells them apart. */
  private record Sorted(Item item, String key, String raw) implements Comparable<Sorted> {
    Sorted(Item item, String raw) {
      this(item, (item.directory ? "d" : "f") + NameOrder.key(item.name), raw);
    }

    /** Any text stands for some place in the order. */
    static Sorted at(String cursor) {
      String[] parts = (cursor + "//").split("/", 4);
      return new Sorted(new Item(parts[1], parts[0].equals("d"), 0, Instant.EPOCH), parts[2]);
    }

    String cursor() {
      return String.join("/", item.directory ? "d" : "f", item.name, raw);
    }

    int bytes() {
      return 180 + 2 * (item.name.length() + key.length() + raw.length());
    }

    @Override
    public int compareTo(Sorted other) {
      int order = key.compareTo(other.key);
      order = order != 0 ? order : item.name.compareTo(other.item.name);
      return order != 0 ? order : raw.compareTo(other.raw);
    }
  }

  /**
   * Reads up to {@code limit} entries of {@code folder}, a path of a confined file system.
   *
   * @param after the {@code next} of the page before
   */
  static Page of(Path folder, @Nullable String after, int limit) throws IOException {
    Sorted start = after == null ? null : Sorted.at(after);
    PriorityQueue<Sorted> kept = new PriorityQueue<>(Comparator.reverseOrder());
    Sorted end = null; // the first that there was no room for
    long bytes = 0;
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      for (Path path : entries) {
        Sorted entry = read(path);
        if (entry != null
            && (start == null || entry.compareTo(start) > 0)
            && (end == null || entry.compareTo(end) < 0)) {
          kept.add(entry);
          bytes += entry.bytes();
          while (kept.size() > limit || bytes > ROOM) {
            end = kept.remove();
            bytes -= end.bytes();
          }
        }
      }
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
    return new Page(
        kept.stream().sorted().map(Sorted::item).toList(),
        end == null ? null : kept.element().cursor());
  }

  private static @Nullable Sorted read(Path entry) throws IOException {
    try {
      BasicFileAttributes found =
          Files.readAttributes(entry, BasicFileAttributes.class, NOFOLLOW_LINKS);
      String name = String.valueOf(entry.getFileName());
      String raw =
          name.contains("\uFFFD")
              ? entry.toUri().getRawPath().replaceFirst(".*/(?=[^/])", "").replace("/", "")
              : "";
      return new Sorted(
          new Item(name, found.isDirectory(), found.size(), found.lastModifiedTime().toInstant()),
          raw);
    } catch (NoSuchFileException deletedSince) {
      return null;
    }
  }
}
