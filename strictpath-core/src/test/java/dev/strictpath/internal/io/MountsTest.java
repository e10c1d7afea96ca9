package dev.strictpath.internal.io;

import static dev.strictpath.testing.Checks.put;
import static dev.strictpath.testing.Checks.shell;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.testing.Child;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.StepTables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Ordinary mounts that lack what a local disk has. Where {@link Files} works, so must we. */
class MountsTest extends StepTables {
  private static final String FUSE =
      "mkdir -p m; mount -i -t fuse -o fd=0,rootmode=40000,user_id=0,group_id=0 test m";

  @Test
  void aMountThatRefusesChmod() throws IOException {
    shell(root, "mkdir -p back/d; for f in back/f back/secret g; do printf old > $f; done");
    shell(root, "chmod 664 back/f g; chmod 600 back/secret; mkdir -m 750 e");
    check(
        onFuse(),
        """
        fuse no-chmod     | done
        atomic m/f 5      | done
        size m/f          | 5
        mode m/f          | rw-r--r--
        copy g m/copy     | done
        move g m/g        | done
        read m/g          | old
        move e m/e        | done
        fuse no-mode      | done
        atomic m/secret 5 | m/secret: write: the new file would be open to more users
        read m/secret     | old
        list m            | [copy, d, e, f, g, secret]
        """);
  }

  @Test
  void aChmodThatBreaksIsNotOneThatIsRefused() throws IOException {
    shell(root, "mkdir -p back/x back/y; printf old > back/f; chmod 640 back/f");
    // A small file gets its mode as it is created, with no chmod.
    shell(root, "head -c 70000 /dev/zero > run; chmod 755 run; tar -cf a.tar run");
    check(
        onFuse(),
        """
        fuse broken-chmod | done
        atomic m/f 5      | m/f: write: Input/output error
        read m/f          | old
        extract m/x a.tar | Input/output error
        fuse no-chmod     | done
        extract m/y a.tar | done
        size m/y/run      | 70000
        """);
  }

  @Test
  void aMountThatCannotFlushADirectory() throws IOException {
    shell(root, "mkdir back; printf one > f");
    check(
        onFuse(),
        """
        fuse no-dirsync     | done
        atomic m/a 5        | done
        move f m/f          | done
        read m/f            | one
        fuse-not no-dirsync | done
        fuse broken-dirsync | done
        atomic m/a 5        | m/a: write: Input/output error
        """);
  }

  @Test
  void aShortReadIsNotTheEnd() throws IOException {
    put(root.resolve("back/f"), "0123456789");
    check(
        onFuse(),
        """
        fuse short-reads | done
        read m/f         | 0123456789
        """);
  }

  @Test
  void aStaleHandleIsLookedUpAgain() throws IOException {
    put(root.resolve("back/d/e/f"), "one");
    StringBuilder table = new StringBuilder("read m/d/e/f | one\n");
    for (String row :
        List.of(
            "read m/d/e/f | one",
            "read m/d/../d/e/f | one",
            "stream m/d/e/f | one",
            "list m/d/e | [f]",
            "copy m/d/e/f m/d/g | done",
            "write m/d/e/f 2 | done",
            "atomic m/d/e/f 3 | done",
            "atomic-stream m/d/e/f 4 | done",
            "size m/d/e/f | 4",
            "mkdirs m/d/e/x/y | done",
            "move m/d/g m/d/e/x/g | done",
            "read m/d/e/x/g | one",
            "delete m/d | done")) {
      table.append("stale . | done\n").append(row).append('\n');
    }
    check(onFuse(), table + "list m | []\n");
  }

  @Test
  void theLowerLayerOfAnOverlay() throws IOException {
    String overlay =
        """
        mkdir -p t m; mount -t tmpfs none t; cd t; mkdir -p low up work
        (cd low; mkdir a b c d e full; printf one > f; cp f g; cp f h; cp f full/f; mkdir -p deep/%s)
        mount -t overlay -o lowerdir=low,upperdir=up,workdir=work,%s none ../m
        """
            .formatted("d/".repeat(100), Child.isRoot() ? "redirect_dir=off" : "userxattr");
    List<String> launcher = Child.withMounts(root, overlay);
    List<String> trial = Stream.concat(launcher.stream(), Stream.of("true")).toList();
    assumeTrue(
        Child.run(new ProcessBuilder(trial)).status() == 0, "no overlay can be mounted here");
    check(
        launcher,
        """
        move m/f m/a     | done
        read m/a         | one
        copy m/g m/b     | done
        mkdirs m/new/sub | done
        move m/new m/c   | done
        list m/c         | [sub]
        move m/d m/e     | done
        move m/full m/e  | m/full -> m/e: move: the directory is not empty
        move m/g m/full  | m/g -> m/full: move: the directory is not empty
        delete m/deep    | done
        """
            // In a user namespace the two names get different inode numbers; see the threat model.
            + (Child.isRoot() || level != Host.DIRECTORY_HANDLE
                ? """
                hard m/h2 m/h | done
                list m        | [a, b, c, e, full, g, h, h2]
                """
                : "list m | [a, b, c, e, full, g, h]"));
  }

  @Test
  void aFileThatIsAMountPointIsNamedAsTheCause() throws IOException {
    check(
        Child.withMounts(
            root,
            """
            mkdir ro; printf old > host; : > 'a\\b'; : > ro/f; ln -s 'a\\b' f
            mount --bind ro ro; mount -o remount,bind,ro ro
            mount --bind host 'a\\b'; mount --bind host ro/f
            """),
        """
        atomic f 1    | AtomicMoveNotSupportedException f: write: the file is itself a mount point
        atomic ro/f 1 | AtomicMoveNotSupportedException ro/f: write: the file is itself a mount point
        read f        | old
        list .        | [a\\b, f, host, ro]
        """);
  }

  private List<String> onFuse() throws IOException {
    assumeTrue(Files.isWritable(Path.of("/dev/fuse")), "tests may not use FUSE here");
    List<String> launcher = new ArrayList<>(List.of("sh", "-c", "exec \"$@\" <>/dev/fuse", "sh"));
    // The device must be opened in the namespace that mounts it.
    launcher.addAll(0, Child.withMounts(root, ":"));
    launcher.addAll(
        List.of("sh", "-ec", "(cd \"$0\"; " + FUSE + "); exec \"$@\"", root.toString()));
    List<String> trial = new ArrayList<>(launcher);
    trial.addAll(List.of("sh", "-c", "umount -ilc \"$0/m\"; rmdir \"$0/m\"", root.toString()));
    assumeTrue(Child.run(new ProcessBuilder(trial)).status() == 0, "tests may not mount FUSE here");
    launcher.addAll(
        List.of("sh", "-c", "umask 022; FUSE=\"$0/back\" exec \"$@\"", root.toString()));
    return launcher;
  }
}
