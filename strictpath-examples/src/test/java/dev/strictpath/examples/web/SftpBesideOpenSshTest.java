package dev.strictpath.examples.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/**
 * The same scripts against this service and against OpenSSH's {@code sftp-server} must print and
 * leave the same.
 */
@EnabledOnOs(OS.LINUX)
@EnabledIfSystemProperty(
    named = "requireTools",
    matches = "true",
    disabledReason = "what the tools print differs by version")
@Timeout(120)
class SftpBesideOpenSshTest extends SftpFixture {
  /** Describes the tree in the first argument. A time that no script has set is left out. */
  private static final String DESCRIBE =
      """
      cd "$1"
      find . -mindepth 1 \\( -type f -printf '%p %m %s' \\( -newermt '1 hour ago' ! -newermt '1 hour' -o -printf ' %Ts' \\) \\
        -printf '\\n' -o -printf '%p %y %m %l\\n' \\) | sort | cat -v
      find . -type f -exec cksum {} + | sort | cat -v
      """;

  private static final String BATCH =
      """
      put tree/hole
      put -pr tree
      put -r tree plain
      get -pr tree back
      ls -1 tree
      mkdir "notes "
      mkdir notes
      cd "notes "
      put tree/future in-the-right-one
      ls -1
      cd ..
      mkdir notes/deep
      ln -s notes/deep link
      cd link/..
      put tree/future through-the-link
      cd ..
      cp hole copy
      cp tree/empty copy-of-empty
      chmod 640 copy
      rename copy hole
      -rename notes "notes "
      -rename hole notes
      -mkdir notes
      -rmdir notes
      -rm notes
      -rm none
      -cd hole
      -get none
      rm link
      ls -1a
      """;

  private static final String SHELL =
      """
      cp "$1"/tree/hole .
      cp -a --no-preserve=ownership "$1"/tree .
      ls tree | cat -v
      stat -c %Y tree/future
      truncate -s 70000 grown; truncate -s 3 grown; echo x >> grown; truncate -s 9 grown
      mkdir 'notes ' notes; echo in > 'notes /f'; ls notes 'notes '
      echo one > a; exec 3<> a; mv a b; echo two > a
      perl -e 'open F, "+<&=3"; truncate F, 2 or die; chmod 0600, *F or die; utime 7, 7, *F or die; print -s F, "\\n"'
      exec 3>&-
      mkdir d; exec 3> d/f; mv d e; mkdir d; echo other > d/f; echo mine >&3
      perl -e 'open F, ">&=3"; truncate F, 100 or die'
      exec 3>&-
      echo gone > g; exec 3< g; rm g; cat <&3; exec 3<&-
      name=$(printf 'M\\374ller'); ln -s "tree/$name" link; cat link; readlink link | cat -v
      mkdir "$name"; echo below > "$name/$name"; mv "$name" "$name 2"; cat "$name 2/$name"
      tar -C "$1" -cf - tree | (mkdir untarred; tar -C untarred --no-same-owner --warning=no-timestamp -xf -)
      seq 50000 > lines; sed -i s/7/seven/ lines; sort -o lines lines; cksum lines
      rmdir e 2> /dev/null || echo not empty
      """;

  String server;
  Path theirs;

  SftpBesideOpenSshTest() {
    quota = 50 << 20;
  }

  @BeforeEach
  void prepare() throws Exception {
    server =
        Stream.of("/usr/lib/openssh", "/usr/libexec/openssh", "/usr/lib/ssh")
            .map(folder -> folder + "/sftp-server")
            .filter(file -> new File(file).canExecute())
            .findFirst()
            .orElseThrow();
    theirs = Files.createDirectory(temp.resolve("theirs"));
    Result made =
        shell(
            """
        mkdir tree; cd tree
        printf start > hole; truncate -s 1M hole; : > empty
        echo future > future; touch -d @2208988800 future
        echo u > "$(printf 'M\\374ller')"; echo o > "$(printf 'M\\366ller')"; echo slash > 'a\\b'; echo space > ' a '
        """);
    assertThat(made.status()).as(made.output()).isZero();
  }

  @Test
  void sftp() throws Exception {
    Result ours = attempt(BATCH.lines().toArray(String[]::new));
    String back = shell(DESCRIBE, "back").output();
    shell("rm -r back");
    Result expected =
        run(
            List.of(
                "sftp", "-D", server + " -d " + theirs, "-b", temp.resolve("batch").toString()));
    assertThat(expected.status()).as(expected.output()).isZero();
    assertThat(ours.output().replaceFirst("Warning: Permanently added.*\\R", ""))
        .isEqualTo(expected.output().replace(theirs.toRealPath().toString(), ""));
    assertThat(back).contains("2208988800").isEqualTo(shell(DESCRIBE, "back").output());
    assertSameTrees();
  }

  @Test
  void sshfs() throws Exception {
    Path direct = Files.writeString(temp.resolve("direct"), "#!/bin/sh\nexec " + server + "\n");
    assertThat(direct.toFile().setExecutable(true)).isTrue();
    Files.createDirectory(local.resolve("mnt"));
    assertThat(isOnPath("sshfs")).isTrue();
    assumeTrue(
        mounted("direct:" + theirs, "-ossh_command=" + direct, "true").status() == 0,
        "this machine allows no FUSE mount in a namespace");
    Result expected = mounted("direct:" + theirs, "-ossh_command=" + direct, SHELL);
    assertThat(expected.status()).as(expected.output()).isZero();
    assertThat(mounted("user1@127.0.0.1:/", "-F" + temp.resolve("settings"), SHELL).output())
        .isEqualTo(expected.output());
    assertSameTrees();
  }

  private void assertSameTrees() throws Exception {
    assertThat(shell(DESCRIBE, home.toString()).output())
        .contains("M-|ller", "M-vller", "1048576")
        .isEqualTo(shell(DESCRIBE, theirs.toString()).output());
  }

  /** The mount is in a namespace of its own, and ends with the script. */
  private Result mounted(String source, String option, String script) throws Exception {
    return shell(
        """
        exec unshare -rm sh -ec '
          sshfs -oLogLevel=error,dir_cache=no,attr_timeout=0,entry_timeout=0 "$2" "$1" mnt
          trap "umount -l mnt" EXIT
          (top=$PWD; cd mnt; sh -ec "$3" sh "$top")' sh "$@"
        """,
        source,
        option,
        script);
  }

  private Result shell(String script, String... arguments) throws Exception {
    return run(Stream.concat(Stream.of("sh", "-ec", script, "sh"), Stream.of(arguments)).toList());
  }
}
