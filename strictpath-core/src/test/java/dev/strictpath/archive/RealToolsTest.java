package dev.strictpath.archive;

import static dev.strictpath.testing.Checks.assumeInstalled;
import static dev.strictpath.testing.Checks.runTools;
import static dev.strictpath.testing.Checks.snapshot;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.strictpath.PathBoundary;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever the installed tools write comes out as GNU tar, unzip or 7-Zip leaves it. */
@EnabledOnOs(OS.LINUX)
class RealToolsTest extends Destination {
  /** What every format can hold. */
  private static final String PLAIN =
      """
      mkdir -p in/d/e in/empty; cd in
      echo 1 > d/e/f; : > nothing; seq 30000 > long; echo '#!' > run; chmod 755 run
      echo 2 > BZh; echo 3 > "$1 x"; echo 4 > private; chmod 600 private
      touch -d '2001-02-03 04:05:06' d/e/f nothing long run BZh "$1 x" private
      """;

  /** What a row can add, by calling these functions. */
  private static final String EXTRAS =
      """
      links() { ln -s d/e l; ln -s ../../run d/e/up; ln -s none dangling; ln BZh hard; }
      names() { n=$(printf %0200d 0); mkdir $n; echo 5 > $n/$n; ln -s $n/$n far; ln $n/$n near; }
      holes() {
        for i in $(seq 0 29); do seq 900 | dd of=holes bs=16k seek=$((i * 2)) status=none; done
        truncate -s 1M holes void
      }
      dates() { touch -d 2040-06-01 run; touch -d 1965-06-01 long; }
      all() { links; names; holes; dates; }
      split() { tar -cf - . | (dd bs=512 count=3 status=none | $1; $1; head -c ${2:-0} /dev/zero); }
      py() { python3 -c "import os, shutil, sys, tarfile, zipfile; $1"; }
      pytar() { py "t = tarfile.open('../a', '$1', format=tarfile.$2); t.add('.'); t.close()"; }
      pyzip() {
        py "z = zipfile.ZipFile('../a', 'w', zipfile.$1); [z.write(d + '/' + f) for d, a, b in os.walk('.') for f in a + b]; z.close()"
      }
      commit() { git init -q; git add .; git -c user.name=a -c user.email=a@example.org commit -qm a; }
      seven() { t=$1; shift; 7z a -t$t -snl "$@" ../a.x . > /dev/null; mv ../a.x ../a; }
      """;

  /** Each row has the tools that it needs, the reader to agree with, and how to make {@code a}. */
  @ParameterizedTest
  @CsvSource(
      delimiterString = " :: ",
      quoteCharacter = '`',
      textBlock =
          """
          tar :: tar :: links; tar --format=v7 -cf ../a .
          tar :: tar :: links; mkdir $(printf %090d 0); echo 5 > $(printf %090d/%090d 0 1); tar --format=ustar -cf ../a .
          tar :: tar :: all; tar --format=oldgnu -cSf ../a .
          tar :: tar :: all; tar --format=gnu -cSf ../a .
          tar :: tar :: all; tar --format=posix -cf ../a .
          tar :: tar :: all; tar --format=posix --sparse-version=0.0 -cSf ../a .
          tar :: tar :: all; tar --format=posix --sparse-version=0.1 -cSf ../a .
          tar :: tar :: all; tar --format=posix --sparse-version=1.0 -cSzf ../a .
          tar :: tar :: all; tar --format=posix --pax-option=mtime=86400,comment=x -cf ../a .
          tar :: tar :: all; tar --listed-incremental=../state -cf ../a .
          tar :: tar :: all; tar --format=posix --listed-incremental=../state -cf ../a .
          tar :: tar :: tar -G -cf ../a empty d run
          tar :: tar :: tar --label=backup -cf ../a .
          tar :: tar :: tar -b 1 -cf ../a d; echo new > d/e/f; tar -rf ../a d run
          tar :: tar :: tar -b 1 -cf - . | head -c -1024 > ../a
          tar :: tar :: tar -b 1 -cf - . | head -c -512 > ../a
          tar :: tar :: tar -b 2048 -cf ../a .
          gzip :: tar :: all; tar -cSzf ../a .
          gzip :: tar :: split gzip 99 > ../a
          bzip2 :: tar :: all; tar -cSjf ../a .
          bzip2 :: tar :: split bzip2 99 > ../a
          xz :: tar :: all; tar -cSJf ../a .
          xz :: tar :: split xz 8 > ../a
          xz :: tar :: tar -cf - . | xz -T2 --block-size=50k --x86 --lzma2 --check=sha256 > ../a
          lzma :: tar --lzma :: all; tar -cSf - . | lzma > ../a
          xz :: tar --lzma :: tar -cf - . | xz -Flzma --lzma1=lc=4,dict=4k > ../a
          xz :: tar --lzma :: tar -cf - . | xz -Flzma --lzma1=lc=0,pb=0 > ../a
          zstd :: tar :: all; tar --zstd -cSf ../a .
          zstd :: tar :: split zstd > ../a
          pzstd :: tar --zstd :: tar -cf - . | pzstd -q > ../a
          bsdtar :: tar :: links; names; holes; bsdtar -cf ../a .
          bsdtar :: tar :: links; names; bsdtar --format=gnutar -cf ../a .
          python3 :: tar :: all; pytar w PAX_FORMAT
          python3 :: tar :: all; pytar w:gz GNU_FORMAT
          python3 xz :: tar :: links; pytar w:xz USTAR_FORMAT
          git :: tar :: links; names; commit; git archive -o ../a --format=tar.gz HEAD
          git unzip :: unzip :: links; names; commit; git archive -o ../a --format=zip HEAD
          zip unzip :: unzip :: links; names; touch -d 2040-06-01 run; zip -qry ../a. .; mv ../a. ../a
          zip unzip :: unzip :: links; zip -qry - . | cat > ../a
          zip unzip :: unzip :: zip -qrX0 - . > ../a
          zip unzip :: unzip :: zip -qr -Z bzip2 - . > ../a
          zip unzip :: unzip :: zip -qr ../z .; echo note | zip -qz ../z; (echo 'exec java'; cat ../z.zip) > ../a
          zip unzip :: unzip :: zip -qr -fz ../z .; (echo 'exec java'; cat ../z.zip) > ../a
          zip unzip :: unzip :: zip -qr ../z .; (echo 'exec java'; cat ../z.zip) > ../a.zip; zip -qA ../a.zip; mv ../a.zip ../a
          bsdtar unzip :: unzip :: links; bsdtar --format=zip -cf ../a .
          jar unzip :: unzip :: rm "$1 x"; jar -cf ../app.jar .; mv ../app.jar ../a
          python3 unzip :: unzip :: pyzip ZIP_DEFLATED
          python3 unzip :: unzip :: pyzip ZIP_BZIP2
          python3 7z :: 7z :: pyzip ZIP_LZMA
          7z unzip :: unzip :: seven zip -mm=Deflate64
          7z :: 7z :: seven zip -mm=LZMA
          7z :: 7z :: seven zip -mm=XZ
          7z :: 7z :: ln -s d/e l; holes; dates; seven 7z
          7z :: 7z :: seven 7z -m0=LZMA -ms=off -mhc=off
          7z :: 7z :: seven 7z -m0=BZip2
          7z :: 7z :: seven 7z -m0=Copy
          7z :: 7z :: seven 7z; (printf 'MZ 7z\\274\\257\\047\\034'; seq 30000; cat ../a) > ../x; mv ../x ../a
          zip 7z :: 7z :: zip -q z.zip run; touch -d 2001-01-01 z.zip; seven 7z -m0=Copy; (echo MZ; cat ../a; echo signed) > ../x; mv ../x ../a
          zip unzip 7z :: unzip :: 7z a in.7z run; zip -qr0 ../z .; (echo MZ; cat ../z.zip) > ../a
          7z :: 7z :: seven 7z -m0=BCJ -m1=Deflate
          bsdtar 7z :: 7z :: bsdtar --format=7zip -cf ../a *
          """)
  void theResultIsTheSame(String tools, String reader, String command) throws IOException {
    make(tools, command);
    runTools(
        temp,
        "mkdir theirs; cd theirs; "
            + switch (reader) {
              case "unzip" -> "unzip -q ../a || test $? = 1"; // 1 is its warning about a prefix
              case "7z" -> "7z x ../a";
              default -> reader + " --no-same-owner --no-same-permissions -xf ../a";
            });
    Map<String, String> expected = describe(temp.resolve("theirs"));
    assertThat(expected).containsKey("d/e/f");

    Archives.extract(PathBoundary.of(temp).join("a"), boundary.join("out"));
    assertThat(describe(out)).as("from a file").isEqualTo(expected);
    try (InputStream in = trickle(Files.newInputStream(temp.resolve("a")))) {
      Archives.extract(in, PathBoundary.of(temp).join("streamed"));
    }
    assertThat(describe(temp.resolve("streamed"))).as("from a stream").isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " :: ",
      quoteCharacter = '`',
      textBlock =
          """
          gzip :: a single file compressed with gzip :: gzip < long > ../a
          xz :: a single file compressed with xz :: xz < long > ../a
          zstd :: a single file compressed with zstd :: zstd < long > ../a
          lzip :: compressed with lzip :: tar -cf - . | lzip > ../a
          lz4 :: compressed with lz4 :: tar -cf - . | lz4 > ../a
          compress :: compressed with compress :: tar -cf - . | compress > ../a
          bsdtar :: an ISO disc image :: bsdtar --format=iso9660 -cf ../a .
          bsdtar :: a cpio archive :: bsdtar --format=newc -cf ../a .
          bsdtar :: an ar archive :: bsdtar --format=ar -cf ../a run
          sh :: a rar archive :: printf 'Rar!\\032\\007\\001\\000' > ../a
          7z :: encrypted :: seven 7z -pword
          7z :: encrypted :: seven 7z -pword -mhe=on
          7z :: unsupported method (PPMd) :: seven 7z -m0=PPMd
          7z :: (the ARM64 filter); 7-Zip leaves filters out under -mf=off :: seven 7z -mf=ARM64
          7z :: (the BCJ2 filter) :: seven 7z -mf=BCJ2
          7z :: truncated :: seven 7z; (echo MZ; head -c -1 ../a) > ../x; mv ../x ../a
          7z :: unsupported method (PPMd) :: seven zip -mm=PPMd
          zip :: encrypted :: zip -qr -P word - . > ../a
          zip :: split zip :: zip -qr0 -s 64k ../z .; mv ../z.zip ../a
          tar :: truncated :: tar -cM -L 100 -f ../a -f ../b long
          tar :: another volume :: tar -cM -L 100 -f ../b -f ../a long
          tar :: data follows the end :: (tar -cf - d; tar -cf - run) > ../a
          gzip :: data follows the end :: (tar -czf - d; tar -czf - run) > ../a
          gzip :: data follows the end :: (tar -czf - d; echo more) > ../a
          bzip2 :: data follows the end :: (tar -cjf - d; echo more) > ../a
          xz :: data follows the end :: (tar -cJf - d; echo more) > ../a
          zstd :: damaged :: (tar --zstd -cf - d; echo more) > ../a
          zip :: data follows the end :: (zip -qr - d; echo more) > ../a
          zip :: damaged :: (zip -qr - d; zip -q - run) | cat > ../a
          7z :: data follows the end :: seven 7z; echo more >> ../a
          tar :: data follows the end :: tar -cf ../a d run; dd if=/dev/zero of=../a seek=2 count=1 conv=notrunc
          xz :: truncated :: tar -cJf - . | head -c -1 > ../a
          zstd :: truncated :: tar --zstd -cf - . | head -c -1 > ../a
          7z :: truncated :: seven 7z; truncate -s -1 ../a
          7z :: damaged :: seven 7z -m0=Copy; printf x | dd of=../a bs=1 seek=5000 conv=notrunc
          sh :: not an archive :: (head -c 99999 /dev/zero; echo data) > ../a
          """)
  void whatCannotComeOutWholeIsNamed(String tools, String reason, String command)
      throws IOException {
    make(tools, command);
    assertThatThrownBy(() -> Archives.extract(temp.resolve("a"), boundary.join("out")))
        .isInstanceOf(InvalidArchiveException.class)
        .hasMessageContaining(reason);
    assertThat(out).doesNotExist();
  }

  private void make(String tools, String command) throws IOException {
    assumeInstalled(tools.split(" ", -1));
    runTools(temp, EXTRAS + PLAIN + command, "\u00e9\u8868");
  }

  /** A pipe or a socket returns fewer bytes than were asked for. */
  private static InputStream trickle(InputStream in) {
    return new FilterInputStream(in) {
      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        return super.read(bytes, offset, Math.min(length, 301));
      }

      @Override
      public int available() {
        return 0;
      }
    };
  }

  private static Map<String, String> describe(Path top) throws IOException {
    Map<String, String> entries = snapshot(top);
    for (Map.Entry<String, String> entry : entries.entrySet()) {
      Path path = top.resolve(entry.getKey());
      if (Files.isRegularFile(path, NOFOLLOW_LINKS)) {
        entry.setValue(
            "%d bytes with hash %x, mode %o, %s names, time %d"
                .formatted(
                    Files.size(path),
                    entry.getValue().hashCode(),
                    (int) Files.getAttribute(path, "unix:mode") & 0755,
                    Files.getAttribute(path, "unix:nlink"),
                    Files.getLastModifiedTime(path).to(SECONDS)));
      }
    }
    return entries;
  }
}
