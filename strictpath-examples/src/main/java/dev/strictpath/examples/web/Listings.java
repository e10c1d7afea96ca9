package dev.strictpath.examples.web;

import static java.util.Objects.requireNonNullElse;

import dev.strictpath.VirtualPath;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** Sends a folder as JSON, with the user's quota: one page of it, or all its pages as one list. */
final class Listings {
  static final int LARGEST_PAGE = 1000;

  /** The large pages of a whole listing take much of a small heap, so only so many run at once. */
  private final Semaphore large = new Semaphore(4, true);

  private final JsonMapper mapper;
  private final long quota;

  Listings(JsonMapper mapper, long quota) {
    this.mapper = mapper;
    this.quota = quota;
  }

  /** Without a {@code limit}, it sends all the entries that follow {@code after}. */
  void send(
      Home home,
      VirtualPath<UserUploads> folder,
      @Nullable String after,
      @Nullable Integer limit,
      HttpServletResponse response)
      throws IOException {
    try (FileSystem files = home.uncounted.asFileSystem()) {
      Path path = files.getPath("/", folder.relativePath());
      Page first = Page.of(path, after, requireNonNullElse(limit, LARGEST_PAGE));
      response.setContentType(MediaType.APPLICATION_JSON_VALUE);
      // After a failure it is not closed, since that would make part of a list look whole.
      JsonGenerator json =
          mapper
              .writer()
              .without(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
              .createGenerator(response.getOutputStream());
      json.writeStartObject().writeStringProperty("path", "/" + folder.relativePath());
      json.writeArrayPropertyStart("entries");
      String next = write(first, json);
      if (limit == null && next != null) {
        home.listing.acquireUninterruptibly(); // or one user's slow clients could take every turn
        large.acquireUninterruptibly();
        try {
          while (next != null) {
            next = write(Page.of(path, next, Integer.MAX_VALUE), json);
          }
        } finally {
          large.release();
          home.listing.release();
        }
      }
      json.writeEndArray();
      json.writeNumberProperty("used", home.root.usage().orElseThrow().bytes());
      json.writeNumberProperty("quota", quota);
      if (next != null) {
        json.writeStringProperty("next", next);
      }
      json.writeEndObject().close();
    }
  }

  private static @Nullable String write(Page page, JsonGenerator json) {
    page.items().forEach(json::writePOJO);
    return page.next();
  }
}
