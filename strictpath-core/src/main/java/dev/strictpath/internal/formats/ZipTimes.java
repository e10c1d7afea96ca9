package dev.strictpath.internal.formats;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.nio.ByteBuffer;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** Finds an entry's modification time, in the most exact of the fields that it has. */
final class ZipTimes {
  private static final int NTFS = 0x000a;
  private static final int TIMESTAMP = 0x5455;

  /** These two start with the access time. The Finder of macOS writes the first. */
  private static final int INFO_ZIP_UNIX = 0x5855;

  private static final int PKWARE_UNIX = 0x000d;

  private static final long SECONDS_FROM_1601 = 11_644_473_600L;
  private static final long TICKS = 10_000_000;

  private ZipTimes() {}

  static FileTime of(ZipRecord record, ByteBuffer localExtras) {
    int dos = record.dosTime();
    FileTime time = inExtras(record.extras(), dos);
    time = time != null ? time : inExtras(localExtras, dos);
    return time != null ? time : local(dos);
  }

  private static @Nullable FileTime inExtras(ByteBuffer extras, int dos) {
    ByteBuffer field = ZipRecord.extra(extras, NTFS);
    if (field != null && field.limit() >= 16 && field.getChar(4) == 1 && field.getLong(8) > 0) {
      long ticks = field.getLong(8);
      return FileTime.from(
          Instant.ofEpochSecond(ticks / TICKS - SECONDS_FROM_1601, ticks % TICKS * 100));
    }
    field = ZipRecord.extra(extras, TIMESTAMP);
    if (field != null && field.limit() >= 5 && (field.get(0) & 1) != 0) {
      return unix(field.getInt(1), dos);
    }
    field = ZipRecord.extra(extras, INFO_ZIP_UNIX);
    field = field != null ? field : ZipRecord.extra(extras, PKWARE_UNIX);
    return field != null && field.limit() >= 8 ? unix(field.getInt(4), dos) : null;
  }

  /** 32 bits cannot tell a time after 2038 from one before 1970, but the DOS year can. */
  private static FileTime unix(int seconds, int dos) {
    return FileTime.from(year(dos) >= 2038 ? Integer.toUnsignedLong(seconds) : seconds, SECONDS);
  }

  /** Fields out of their range, such as a month of 0, carry over. */
  private static FileTime local(int dos) {
    return FileTime.from(
        LocalDate.of(year(dos), 1, 1)
            .plusMonths((dos >> 21 & 15) - 1)
            .plusDays((dos >> 16 & 31) - 1)
            .atStartOfDay()
            .plusSeconds((dos >> 11 & 31) * 3600L + (dos >> 5 & 63) * 60L + (dos & 31) * 2L)
            .atZone(ZoneId.systemDefault())
            .toInstant());
  }

  private static int year(int dos) {
    return 1980 + (dos >>> 25);
  }
}
