package dev.strictpath.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.Zip64Mode;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;

/**
 * Builds archives from a list of entries split by semicolons: {@code name=content}, {@code name/},
 * {@code name->target} for a symbolic link, {@code name=>target} for a hard one, and {@code name!}
 * for a device. Any can start with an octal mode and a space.
 */
public final class Packer {
  private static final Pattern ENTRY =
      Pattern.compile("(?s)(?:([0-7]{3,4}) )?(.*?)(?:(->|=>|=|!)(.*))?");
  public static final FileTime TIME = FileTime.from(Instant.parse("2020-02-02T02:02:02Z"));

  private Packer() {}

  public static byte[] pack(String format, String entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    List<Matcher> parsed =
        Stream.of(entries.split("; ", -1)).map(ENTRY::matcher).filter(Matcher::matches).toList();
    switch (format) {
      case "zip" -> zip(parsed, bytes);
      case "tar" -> tar(parsed, bytes);
      case "tgz" -> tar(parsed, new GZIPOutputStream(bytes));
      default -> tar(parsed, new BZip2CompressorOutputStream(bytes));
    }
    return bytes.toByteArray();
  }

  private static void tar(List<Matcher> entries, OutputStream target) throws IOException {
    try (TarArchiveOutputStream out = new TarArchiveOutputStream(target, "UTF-8")) {
      out.setLongFileMode(TarArchiveOutputStream.LONGFILE_GNU);
      for (Matcher spec : entries) {
        String kind = requireNonNullElse(spec.group(3), "/");
        TarArchiveEntry entry =
            new TarArchiveEntry(
                spec.group(2),
                (byte)
                    Map.of("=", '0', "=>", '1', "->", '2', "!", '3', "/", '5')
                        .get(kind)
                        .charValue(),
                true);
        byte[] content = kind.equals("=") ? spec.group(4).getBytes(UTF_8) : new byte[0];
        entry.setLinkName(kind.endsWith(">") ? spec.group(4) : "");
        entry.setMode(mode(spec));
        entry.setSize(content.length);
        entry.setModTime(TIME);
        out.putArchiveEntry(entry);
        out.write(content);
        out.closeArchiveEntry();
      }
    }
  }

  private static void zip(List<Matcher> entries, OutputStream target) throws IOException {
    try (ZipArchiveOutputStream out = new ZipArchiveOutputStream(target)) {
      out.setUseZip64(Zip64Mode.Always);
      out.setLevel(0);
      for (Matcher spec : entries) {
        ZipArchiveEntry entry = new ZipArchiveEntry(spec.group(2));
        entry.setUnixMode(
            mode(spec)
                | Map.of("=", 0100000, "->", 0120000, "!", 0020000, "/", 0040000)
                    .get(requireNonNullElse(spec.group(3), "/")));
        entry.setTime(TIME.toMillis());
        out.putArchiveEntry(entry);
        out.write(requireNonNullElse(spec.group(4), "").getBytes(UTF_8));
        out.closeArchiveEntry();
      }
    }
  }

  private static int mode(Matcher spec) {
    return spec.group(1) != null
        ? Integer.parseInt(spec.group(1), 8)
        : spec.group(3) == null ? 0755 : 0644;
  }
}
