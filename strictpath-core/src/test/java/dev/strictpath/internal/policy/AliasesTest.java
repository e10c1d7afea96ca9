package dev.strictpath.internal.policy;

import static dev.strictpath.testing.Checks.assumeInstalled;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.testing.Child;
import dev.strictpath.testing.Packer;
import dev.strictpath.testing.StepTables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Real file systems on which one entry answers to more than one name. */
class AliasesTest extends StepTables {
  private static final String NTFS =
      """
      rm -f image; truncate -s 8M image; mkntfs -FfqQ image; ntfs-3g image m; cd m
      mkdir -p .git pub/d; printf secret | tee .env .git/config pub/private.key .strictpath-0123456789abcdef.tmp
      printf plain | tee 'pub/long name.txt' 'pub/OWN~1.TXT'; ln -s ENV~1 link
      short() { setfattr -h -n system.ntfs_dos_name -v "$2" "$1"; }
      short .env ENV~1; short .git GIT~1; short pub/private.key PRIVAT~1.TXT
      printf secret | tee a.key b.key c.key; short c.key C~~; short a.key A~1234.TXT; short b.key _B9QZ1~K
      short 'pub/long name.txt' LONGNA~1.TXT; short .strictpath-*.tmp STRICT~1.TMP
      """;

  /** Its inode numbers differ by spelling. */
  private static final String EXFAT =
      """
      rm -f image; truncate -s 8M image; mkfs.exfat image
      device=$(losetup -f --show image); trap 'losetup -d $device' EXIT; mount.exfat-fuse $device m; cd m
      mkdir d; printf only | tee a.txt d/f
      """;

  @Test
  void aRuleSeesTheStoredNameBehindAShortOne() throws IOException {
    assumeInstalled("mkntfs", "ntfs-3g", "setfattr");
    check(
        mounted(NTFS),
        """
        read m/ENV~1                   | secret
        deny **/.env **/.git/** **/*.key | done
        read m/ENV~1                   | policy denies
        exists m/GIT~1                 | policy denies
        write m/GIT~1/config 1         | policy denies
        write m/GIT~1/new 1            | policy denies
        read m/GIT~1/../pub/OWN~1.TXT  | policy denies
        read m/link                    | policy denies
        read m/A~1234.TXT              | policy denies
        read m/_B9QZ1~K                | policy denies
        read m/C~~                     | policy denies
        view-link m/l GIT~1/config     | policy denies
        move m/pub/OWN~1.TXT m/ENV~1   | policy denies
        delete m/pub/PRIVAT~1.TXT      | policy denies
        read m/STRICT~1.TMP            | can only be deleted
        read m/pub/LONGNA~1.TXT        | plain
        read m/pub/OWN~1.TXT           | plain
        read m/pub/NONE~1.TXT          | no such file
        write m/pub/NEW~1.TXT 3        | done
        size m/pub/NEW~1.TXT           | 3
        mkdirs m/A~1/B~1               | done
        allow m/pub/*.TXT m/pub/*.txt  | done
        read m/pub/PRIVAT~1.TXT        | policy denies
        read m/pub/LONGNA~1.TXT        | plain
        """);
  }

  @Test
  void aMoveToAnotherSpellingOfItselfLosesNothing() throws IOException {
    assumeInstalled("mkfs.exfat", "mount.exfat-fuse", "losetup");
    Files.write(root.resolve("twins.tar"), Packer.pack("tar", "Makefile=1; makefile=2"));
    check(
        mounted(EXFAT),
        """
        quota 100000000            | done
        move-out m/a.txt m/A.txt   | done
        list m                     | [A.txt, d]
        move-in m/A.txt m/a.TXT    | done
        list m                     | [a.TXT, d]
        move-out m/d/f m/D/f       | done
        move m/d m/D               | done
        move m/a.TXT m/A.TXT       | done
        rename m/A.TXT m/a.txt     | done
        copy m/a.txt m/A.txt       | done
        list m                     | [D, a.txt]
        read m/a.txt               | only
        read m/D/f                 | only
        used .                     | %d
        overwrite m/x twins.tar    | takes it for the earlier entry
        """
            .formatted((8 << 20) + Files.size(root.resolve("twins.tar")) + 8));
  }

  /** The server of a mount would keep its namespace alive, so it is unmounted afterwards. */
  private List<String> mounted(String script) throws IOException {
    assumeTrue(
        Child.isRoot() && Files.isWritable(Path.of("/dev/fuse")),
        "tests may not mount an image here");
    String run =
        "cd \"$0\"; mkdir -p m; trap 'umount m' EXIT; (" + script + ") > /dev/null 2>&1; \"$@\"";
    List<String> launcher =
        Stream.concat(
                Child.withMounts(root, ":").stream(), Stream.of("sh", "-ec", run, root.toString()))
            .toList();
    List<String> trial = Stream.concat(launcher.stream(), Stream.of("true")).toList();
    assumeTrue(
        Child.run(new ProcessBuilder(trial)).status() == 0, "the image cannot be mounted here");
    return launcher;
  }
}
