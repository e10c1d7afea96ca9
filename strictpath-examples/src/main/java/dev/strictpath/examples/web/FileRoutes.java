package dev.strictpath.examples.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.strictpath.VirtualPath;
import dev.strictpath.archive.Archives;
import dev.strictpath.archive.ExtractOptions;
import dev.strictpath.archive.ExtractReport;
import dev.strictpath.serde.spring.ValidatedPathResource;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.util.UriUtils;

/** The signed-in user's files. Every path here is already clamped to that user's root. */
@RestController
class FileRoutes {
  private static final String FILES = "/api/files/{*path}";

  record Move(VirtualPath<UserUploads> to) {
    Move {
      requireNonNull(to);
    }
  }

  record Unpack(VirtualPath<UserUploads> archive, VirtualPath<UserUploads> into) {
    Unpack {
      requireNonNull(archive);
      requireNonNull(into);
    }
  }

  private final long quota;

  FileRoutes(Storage storage) {
    quota = storage.quota;
  }

  @GetMapping(FILES)
  ResponseEntity<?> get(@PathVariable VirtualPath<UserUploads> path) throws IOException {
    if (path.readAttributes().isDirectory()) {
      return ResponseEntity.ok()
          .contentType(MediaType.APPLICATION_JSON)
          .body(Listing.of(path, quota));
    }
    // An upload is only ever saved by the browser, never shown on this origin.
    return ResponseEntity.ok()
        .contentType(MediaType.APPLICATION_OCTET_STREAM)
        .header(
            HttpHeaders.CONTENT_DISPOSITION,
            "attachment; filename*=UTF-8''" + UriUtils.encode(path.fileName(), UTF_8))
        .header("Content-Security-Policy", "sandbox; default-src 'none'")
        .body(new ValidatedPathResource(path));
  }

  @PutMapping(FILES)
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void put(
      @PathVariable VirtualPath<UserUploads> path,
      @PathVariable("path") String text,
      InputStream body)
      throws IOException {
    if (text.endsWith("/")) { // the write would fail too, but only after its parents were made
      throw new ResponseStatusException(HttpStatus.CONFLICT, "a file's name cannot end in a slash");
    }
    save(path, body);
  }

  private static void save(VirtualPath<UserUploads> path, InputStream body) throws IOException {
    if (path.isDirectory()) {
      throw new ResponseStatusException(HttpStatus.CONFLICT, path + ": a directory has that name");
    }
    path.createParentDirectories();
    path.writeAtomically(body); // if the upload breaks off, the old file stays
  }

  @PostMapping(FILES)
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void upload(@PathVariable VirtualPath<UserUploads> path, @RequestPart List<MultipartFile> file)
      throws IOException {
    for (MultipartFile part : file) {
      try (InputStream content = part.getInputStream()) {
        save(path.joinBaseName(requireNonNullElse(part.getOriginalFilename(), "")), content);
      }
    }
  }

  @ExceptionHandler
  ProblemDetail malformed(MultipartException e) {
    return e instanceof ErrorResponse tooLarge
        ? tooLarge.getBody()
        : ProblemDetail.forStatusAndDetail(
            HttpStatus.BAD_REQUEST, "the request's body is malformed");
  }

  @PostMapping("/api/folders/{*path}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void makeFolder(@PathVariable VirtualPath<UserUploads> path) throws IOException {
    path.createParentDirectories();
    path.createDirectory();
  }

  @PatchMapping(FILES)
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void move(
      @PathVariable VirtualPath<UserUploads> path,
      @PathVariable("path") String text,
      @RequestBody Move move)
      throws IOException {
    if (!path.exists()) {
      throw new ResponseStatusException(HttpStatus.NOT_FOUND, path + ": no such file or directory");
    }
    if (move.to().startsWith(path) && !move.to().equals(path)) {
      throw new ResponseStatusException(HttpStatus.CONFLICT, "it cannot be moved into itself");
    }
    move.to().createParentDirectories();
    Renaming.move(path, text, move.to());
  }

  @DeleteMapping(FILES)
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void delete(@PathVariable VirtualPath<UserUploads> path) throws IOException {
    path.deleteRecursively();
  }

  @PostMapping("/api/unpack")
  ExtractReport unpack(@RequestBody Unpack request) throws IOException {
    if (request.archive().isDirectory()) {
      throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "a directory is not an archive");
    }
    return Archives.extract(
        request.archive(),
        request.into(),
        ExtractOptions.defaults()
            .withMaxEntries(20_000)
            .withUnsafeEntries(ExtractOptions.UnsafeEntries.SKIP));
  }
}
