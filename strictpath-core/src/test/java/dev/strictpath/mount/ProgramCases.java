package dev.strictpath.mount;

import static dev.strictpath.testing.Checks.put;
import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.Policy;
import dev.strictpath.overlay.Overlay;
import dev.strictpath.testing.Checks;
import dev.strictpath.testing.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Each program works in a draft with a deny rule and a quota, and in a plain twin of its base. */
class ProgramCases extends Mounted {
  private static final String GIT =
      """
      export GIT_AUTHOR_DATE='1700000000 +0000' GIT_COMMITTER_DATE='1700000000 +0000'
      export GIT_AUTHOR_NAME=test GIT_COMMITTER_NAME=test EMAIL=test@example.com GIT_CONFIG_NOSYSTEM=1
      """;

  @Test
  void gitCommitsCollectsAndChecksAndKeepsADeniedFile() throws IOException {
    Checks.assumeInstalled("git");

    compare(
        GIT + "git init -q; mkdir d; seq 99 > d/a; seq 5 > b; git add -A; git commit -qm one",
        GIT
            + """
            seq 9 >> d/a; rm b; ln -s d/a l; git add l; git commit -qam two
            git checkout -qb other HEAD~; git checkout -q -; git gc -q; git fsck --strict
            """,
        "git fsck --strict; git log --all --format=%H; git status -s; git ls-files; rm -rf .git");
  }

  @Test
  void tarExtracts() throws IOException {
    Checks.assumeInstalled("tar");
    Checks.assumeRawNames(top);
    Checks.runTools(
        top,
        """
        mkdir -p t/d/locked t/empty; cd t; seq 99999 > d/big; echo x > "$(printf 'n\\377')"
        echo y > d/locked/f; echo z > run; chmod 755 run; chmod 444 d/big; ln -s ../run d/l
        touch -d 2001-02-03 d/big d; chmod 555 d/locked; tar -cf ../t.tar .; chmod 755 d/locked
        cd ..; rm -rf t
        """);

    compare(
        "mkdir d; echo old > run",
        "tar -xpf ../t.tar",
        "stat -c '%n %Y %a' d/big d d/locked; chmod -R u+w .");
  }

  @Test
  void makeBuildsOnlyWhatHasChanged() throws IOException {
    Checks.assumeInstalled("make");

    compare(
        """
        printf 'all: a.o b.o\\n\\tcat $^ > all\\n%%.o: %%.c\\n\\techo $@ >> log; cp $< $@\\n' > Makefile
        echo a > a.c; echo b > b.c
        """,
        "make -s; make -sq; sleep 0.05; echo c >> b.c; make -s; make -sq; cp /bin/sh sh; ./sh -c :",
        "cat log");
  }

  @Test
  void npmInstallsALocalPackage() throws IOException {
    Checks.assumeInstalled("npm");
    put(
        top.resolve("tool/package.json"),
        "{\"name\":\"tool\",\"version\":\"1.0.0\",\"bin\":\"cli.js\"}");
    put(top.resolve("tool/cli.js"), "#!/usr/bin/env node\nconsole.log('ran')\n");
    String npm = "npm --offline --no-audit --no-fund --no-update-notifier --silent ";
    assertThat(run(top, npm + "pack ./tool").status()).isZero();

    compare(
        "echo '{\"name\":\"app\"}' > package.json; cp ../tool-1.0.0.tgz .",
        npm + "install ./tool-1.0.0.tgz; node_modules/.bin/tool > said",
        "cat said");
  }

  @Test
  void sqliteWritesAheadFromTwoProcesses() throws IOException {
    Checks.assumeInstalled("sqlite3");

    compare(
        "sqlite3 db 'pragma journal_mode=wal; create table t(n, b)'",
        """
        for p in 1 2; do
          (echo .timeout 60000; seq 60 | sed 's/.*/insert into t values(&, zeroblob(9000));/') | sqlite3 db &
        done
        wait; [ "$(sqlite3 db 'select count(*) from t')" = 120 ]
        """,
        "sqlite3 db 'pragma integrity_check; pragma journal_mode; select sum(n) from t'; rm db*");
  }

  /** {@code check} runs in both trees at the end, and removes what differs between two runs. */
  private void compare(String setUp, String work, String check) throws IOException {
    Path plain = Files.createDirectory(top.resolve("plain"));
    for (Path tree : new Path[] {plain, root}) {
      succeed(tree, "echo key > .env\n" + setUp);
    }
    String describe = "find . -printf '%p %y %m %l\\n' -type f -exec cksum {} + | sort";
    String before = succeed(root, describe);
    Policy policy = Policy.builder().deny("**/.env").maxTotalSize(50 << 20).build();
    Overlay<Object> draft = draft(boundary.restrict(policy));
    Mount mount = mount(draft.boundary());

    succeed(plain, work);
    succeed(mnt, work);

    mount.close();
    assertThat(succeed(root, describe)).isEqualTo(before);
    draft.commit();
    assertThat(succeed(root, check + "\n" + describe))
        .isEqualTo(succeed(plain, check + "\n" + describe));
    run(top, "rm -rf plain root"); // Java cannot spell all the names
  }

  private String succeed(Path directory, String script) throws IOException {
    Child.Result result = run(directory, "set -e\n" + script);
    assertThat(result.status()).as(result.output()).isZero();
    return result.output();
  }
}
