package dev.strictpath.http;

import java.net.URLConnection;
import java.util.Locale;
import java.util.Map;

/** The media type that a name's extension stands for. */
final class MediaTypes {
  /** The types that pages need, which the JDK's table lacks or gives differently by version. */
  private static final Map<String, String> WEB =
      Map.ofEntries(
          Map.entry("avif", "image/avif"),
          Map.entry("css", "text/css"),
          Map.entry("csv", "text/csv"),
          Map.entry("ico", "image/vnd.microsoft.icon"),
          Map.entry("js", "text/javascript"),
          Map.entry("json", "application/json"),
          Map.entry("m3u8", "application/vnd.apple.mpegurl"),
          Map.entry("m4a", "audio/mp4"),
          Map.entry("md", "text/markdown"),
          Map.entry("mjs", "text/javascript"),
          Map.entry("mp3", "audio/mpeg"),
          Map.entry("mp4", "video/mp4"),
          Map.entry("ogg", "audio/ogg"),
          Map.entry("otf", "font/otf"),
          Map.entry("svg", "image/svg+xml"),
          Map.entry("ttf", "font/ttf"),
          Map.entry("vtt", "text/vtt"),
          Map.entry("wasm", "application/wasm"),
          Map.entry("webm", "video/webm"),
          Map.entry("webmanifest", "application/manifest+json"),
          Map.entry("webp", "image/webp"),
          Map.entry("woff", "font/woff"),
          Map.entry("woff2", "font/woff2"),
          Map.entry("xhtml", "application/xhtml+xml"));

  private MediaTypes() {}

  static String of(String name) {
    int dot = name.lastIndexOf('.');
    String extension = dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
    String type = WEB.get(extension);
    // The JDK takes the name for a URL, and would stop at a # or ? in it.
    if (type == null
        && !extension.isEmpty()
        && extension.chars().allMatch(Character::isLetterOrDigit)) {
      type = URLConnection.guessContentTypeFromName("file." + extension);
    }
    return type == null ? "application/octet-stream" : type;
  }

  /** Tells whether a browser that shows this type runs the scripts in it. */
  static boolean runsScripts(String type) {
    String bare = type.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
    return bare.endsWith("html") || bare.endsWith("xml") || bare.endsWith("xsl");
  }
}
