package dev.strictpath.examples.bench;

import static java.nio.file.StandardOpenOption.WRITE;

import dev.strictpath.Enforcement;
import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.VirtualRoot;
import dev.strictpath.overlay.Overlay;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.sshd.common.file.root.RootedFileSystemProvider;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Threads;

/**
 * One 1 KiB file four names deep: StrictPath, the JDK idioms, and MINA SSHD's rooted file system.
 */
public class SmallFile extends Fixture {
  String name = "docs/api/v1/guide.txt";
  String missing = "docs/api/v1/later.txt";
  String shallow = "guide.txt";
  String deep = "dir/".repeat(15) + "guide.txt";
  String linked = "latest/guide.txt";
  String lastLinked = "current.txt";
  String absolute = "pinned/guide.txt";
  String climbing = "docs/api/../api/v1/guide.txt";
  String escaping = "../outside.txt";
  byte[] content = new byte[1024];
  Path plain;
  StrictPath<Object> held;
  VirtualRoot<Object> virtual;
  PathBoundary<Object> handles;
  PathBoundary<Object> recheck;
  PathBoundary<Object> restricted;
  PathBoundary<Object> metered;
  byte[] page = new byte[4096];
  int written;
  FileSystem sshd;
  FileSystem view;
  Overlay<Object> draft;
  StrictPath<Object> heldInDraft;

  @Override
  void fill() throws IOException {
    plain = file(name, content.length);
    file(shallow, content.length);
    file(deep, content.length);
    Files.createSymbolicLink(root.resolve("latest"), Path.of("docs/api/v1"));
    Files.createSymbolicLink(root.resolve(lastLinked), Path.of(name));
    Files.createSymbolicLink(root.resolve("pinned"), plain.getParent());
    held = kernel.join(name);
    virtual = kernel.toVirtual();
    restricted = kernel.restrict(Policy.builder().deny("**/.env", "**/.git/**").build());
    metered = kernel.restrict(Policy.builder().maxTotalSize(1L << 40).maxEntries(1 << 30).build());
    handles = boundary(Enforcement.DIRECTORY_HANDLE);
    recheck = boundary(Enforcement.RECHECK);
    view = kernel.asFileSystem();
    sshd = new RootedFileSystemProvider().newFileSystem(root, Map.of());
    draft = Overlay.over(kernel);
    draft.boundary().join(name + ".new").write(content); // so that each name is looked up in it
    heldInDraft = draft.boundary().join(name);
  }

  @Override
  public void delete() throws IOException {
    draft.close();
    super.delete();
  }

  @Benchmark
  public Path normalize() throws IOException {
    return inside(root.resolve(name).normalize());
  }

  @Benchmark
  public Path canonicalFile() throws IOException {
    return inside(new File(root.toFile(), name).getCanonicalFile().toPath());
  }

  @Benchmark
  public Path realPath() throws IOException {
    return inside(root.resolve(name).toRealPath());
  }

  @Benchmark
  public Path realPathLinked() throws IOException {
    return inside(root.resolve(linked).toRealPath());
  }

  @Benchmark
  @Threads(2)
  public Path realPathTwoThreads() throws IOException {
    return realPath();
  }

  @Benchmark
  public byte[] realPathRead() throws IOException {
    return Files.readAllBytes(realPath());
  }

  @Benchmark
  public byte[] filesRead() throws IOException {
    return Files.readAllBytes(plain);
  }

  @Benchmark
  public Path filesWrite() throws IOException {
    return Files.write(plain, content, WRITE);
  }

  @Benchmark
  public byte[] sshdRead() throws IOException {
    return Files.readAllBytes(sshd.getPath(name));
  }

  @Benchmark
  public Object join() throws IOException {
    return kernel.join(name);
  }

  @Benchmark
  public Object joinMissing() throws IOException {
    return kernel.join(missing);
  }

  @Benchmark
  public Object joinVirtual() throws IOException {
    return virtual.join(name);
  }

  @Benchmark
  public Object joinDepth1() throws IOException {
    return kernel.join(shallow);
  }

  @Benchmark
  public Object joinDepth16() throws IOException {
    return kernel.join(deep);
  }

  @Benchmark
  public Object joinLinked() throws IOException {
    return kernel.join(linked);
  }

  @Benchmark
  public Object joinHandles() throws IOException {
    return handles.join(name);
  }

  @Benchmark
  public Object joinRecheck() throws IOException {
    return recheck.join(name);
  }

  @Benchmark
  public Object joinRead() throws IOException {
    return kernel.join(name).readAllBytes();
  }

  @Benchmark
  public Object draftJoinRead() throws IOException {
    return draft.boundary().join(name).readAllBytes();
  }

  @Benchmark
  public byte[] draftHeldRead() throws IOException {
    return heldInDraft.readAllBytes();
  }

  @Benchmark
  public byte[] viewRead() throws IOException {
    return Files.readAllBytes(view.getPath(name));
  }

  @Benchmark
  public Object joinReadPolicy() throws IOException {
    return restricted.join(name).readAllBytes();
  }

  @Benchmark
  public Object joinReadHandles() throws IOException {
    return handles.join(name).readAllBytes();
  }

  @Benchmark
  public Object joinReadRecheck() throws IOException {
    return recheck.join(name).readAllBytes();
  }

  @Benchmark
  @Threads(2)
  public Object joinTwoThreads() throws IOException {
    return join();
  }

  @Benchmark
  public Object refusal() throws IOException {
    try {
      throw new AssertionError(kernel.join(escaping));
    } catch (PathRejectedException e) {
      return e;
    }
  }

  @Benchmark
  public byte[] heldRead() throws IOException {
    return held.readAllBytes();
  }

  /** Overwrites without truncating, so that the disk's speed does not hide the difference. */
  @Benchmark
  public void heldWrite() throws IOException {
    held.write(content, WRITE);
  }

  @Benchmark
  public Object joinClimbing() throws IOException {
    return kernel.join(climbing);
  }

  @Benchmark
  public Path realPathClimbing() throws IOException {
    return inside(root.resolve(climbing).toRealPath());
  }

  @Benchmark
  public Object joinLastLinked() throws IOException {
    return kernel.join(lastLinked);
  }

  @Benchmark
  public Path realPathLastLinked() throws IOException {
    return inside(root.resolve(lastLinked).toRealPath());
  }

  @Benchmark
  public Object joinAbsoluteLink() throws IOException {
    return kernel.join(absolute);
  }

  @Benchmark
  public Path realPathAbsoluteLink() throws IOException {
    return inside(root.resolve(absolute).toRealPath());
  }

  @Benchmark
  public long heldSize() throws IOException {
    return held.size();
  }

  @Benchmark
  public long filesSize() throws IOException {
    return Files.size(plain);
  }

  @Benchmark
  public byte[] heldOpen() throws IOException {
    try (InputStream in = held.newInputStream()) {
      return in.readAllBytes();
    }
  }

  @Benchmark
  public byte[] filesOpen() throws IOException {
    try (InputStream in = Files.newInputStream(plain)) {
      return in.readAllBytes();
    }
  }

  @Benchmark
  public Object joinLinkedRead() throws IOException {
    return kernel.join(linked).readAllBytes();
  }

  @Benchmark
  public byte[] joinStream() throws IOException {
    try (InputStream in = kernel.join(name).newInputStream()) {
      return in.readAllBytes();
    }
  }

  @Benchmark
  public Object joinSizeRead() throws IOException {
    StrictPath<Object> file = kernel.join(name);
    return file.size() > 0 ? file.readAllBytes() : content;
  }

  @Benchmark
  public void writeNew() throws IOException {
    kernel.join(name + written++).write(page);
  }

  @Benchmark
  public void quotaWriteNew() throws IOException {
    metered.join(name + written++).write(page);
  }

  @Benchmark
  public void overwrite() throws IOException {
    kernel.join(name).write(page, WRITE);
  }

  @Benchmark
  public void quotaOverwrite() throws IOException {
    metered.join(name).write(page, WRITE);
  }

  private Path inside(Path path) throws IOException {
    if (!path.startsWith(root)) {
      throw new IOException("outside");
    }
    return path;
  }
}
