package dev.strictpath.testing;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;

/** The system calls that tests need and Java lacks. */
public interface Libc extends Library {
  Libc CALLS = Native.load("c", Libc.class);
  int AT_FDCWD = -100;
  int RENAME_NOREPLACE = 1;
  int RENAME_EXCHANGE = 2;

  int renameat2(int fromDirectory, String from, int toDirectory, String to, int flags);

  int prctl(int option, long value, Pointer argument, long unused, long alsoUnused);

  long syscall(long number, long first, long second, long third, long fourth);
}
