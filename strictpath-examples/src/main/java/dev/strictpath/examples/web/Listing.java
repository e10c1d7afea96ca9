package dev.strictpath.examples.web;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.strictpath.VirtualPath;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A directory as JSON, with the user's quota. */
record Listing(String path, List<Item> entries, long used, long quota) {
  record Item(String name, boolean directory, long size, Instant modified) {}

  static Listing of(VirtualPath<UserUploads> directory, long quota) throws IOException {
    List<Item> items = new ArrayList<>();
    try (Stream<VirtualPath<UserUploads>> entries = directory.list()) {
      for (VirtualPath<UserUploads> entry : entries.toList()) {
        try {
          BasicFileAttributes found = entry.readAttributes(NOFOLLOW_LINKS);
          items.add(
              new Item(
                  entry.fileName(),
                  found.isDirectory(),
                  found.size(),
                  found.lastModifiedTime().toInstant()));
        } catch (NoSuchFileException e) {
          // Deleted since it was listed.
        }
      }
    }
    Map<String, String> keys = new HashMap<>();
    items.sort(
        Comparator.comparing((Item item) -> !item.directory())
            .thenComparing(item -> keys.computeIfAbsent(item.name(), NameOrder::key))
            .thenComparing(Item::name));
    return new Listing(
        "/" + directory.relativePath(),
        items,
        directory.virtualRoot().usage().orElseThrow().bytes(),
        quota);
  }
}
