package dev.strictpath.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.testing.app.Report;
import java.io.IOException;
import java.lang.reflect.Field;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.LauncherSessionListener;

/**
 * With {@code -DnoSecureStreams}, has JDK 17 on Linux act as it does on macOS: no {@code openat},
 * and so no {@code SecureDirectoryStream}. The disk stays what it is.
 */
public final class NoSecureStreams implements LauncherSessionListener {
  private static final int SUPPORTS_OPENAT = 1 << 1;

  @Override
  public void launcherSessionOpened(LauncherSession session) {
    if (Boolean.getBoolean("noSecureStreams")) {
      try {
        // These choose their native code by the system's name.
        com.github.luben.zstd.util.Native.load();
        org.sqlite.SQLiteJDBCLoader.initialize();
        Class.forName("jdk.net.ExtendedSocketOptions$PlatformSocketOptions");
        imitate();
      } catch (Exception e) {
        throw new IllegalStateException("this JDK cannot be made to imitate macOS", e);
      }
    }
  }

  /** Runs {@link Report} under the imitation. */
  public static void main(String[] args) throws Exception {
    imitate();
    Report.main(args);
  }

  private static void imitate() throws ReflectiveOperationException, IOException {
    Field capabilities =
        Class.forName("sun.nio.fs.UnixNativeDispatcher").getDeclaredField("capabilities");
    Class<?> type = Class.forName("sun.misc.Unsafe");
    Field instance = type.getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    Object unsafe = instance.get(null);
    Object base = type.getMethod("staticFieldBase", Field.class).invoke(unsafe, capabilities);
    Object offset = type.getMethod("staticFieldOffset", Field.class).invoke(unsafe, capabilities);
    int all = (int) type.getMethod("getInt", Object.class, long.class).invoke(unsafe, base, offset);
    type.getMethod("putInt", Object.class, long.class, int.class)
        .invoke(unsafe, base, offset, all & ~SUPPORTS_OPENAT);
    System.setProperty("os.name", "Mac OS X");
    assertThat(Checks.hasSecureStreams()).isFalse();
  }
}
