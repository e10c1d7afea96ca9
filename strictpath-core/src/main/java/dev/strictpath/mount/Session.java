package dev.strictpath.mount;

import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.engine.Scope;
import dev.strictpath.internal.engine.Status;
import dev.strictpath.internal.io.Stat;
import dev.strictpath.internal.io.kernel.Descriptor;
import dev.strictpath.internal.ops.Undo;
import dev.strictpath.internal.parse.Printable;
import dev.strictpath.internal.parse.Warnings;
import dev.strictpath.internal.resolve.EntryKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** A mount's life. One thread serves its requests in order, so nothing it uses needs a lock. */
final class Session {
  private final Fusermount fusermount;
  private final Device device;
  private final Requests requests;
  private final CompletableFuture<@Nullable IOException> ended = new CompletableFuture<>();
  private volatile boolean stopping;
  private boolean unmounted;
  private boolean reported;

  private Session(Fusermount fusermount, Device device, Requests requests) {
    this.fusermount = fusermount;
    this.device = device;
    this.requests = requests;
  }

  static Session start(Scope given, Path mountPoint, Mount.Links links) throws IOException {
    Scope scope = given.withHostSyntax();
    Stat root = Status.stat(new Operand(scope, scope.top()).uncounted());
    if (root == null || root.kind() != EntryKind.DIRECTORY) {
      throw MountPoint.failure(mountPoint, "the root directory no longer exists");
    }
    Fusermount fusermount = new Fusermount(mountPoint);
    try (Undo unmount = new Undo(mountPoint, fusermount::unmount)) {
      Descriptor fuse = fusermount.mount();
      try (Undo close = new Undo(mountPoint, fuse::close)) {
        Device device = new Device(fuse);
        Requests requests = new Requests(device, new Nodes(scope, root), mountPoint, links);
        Session session = new Session(fusermount, device, requests);
        Thread thread = new Thread(session::serve, "strictpath-mount");
        thread.setDaemon(true);
        thread.start();
        close.cancel();
        unmount.cancel();
        return session;
      }
    }
  }

  void await() throws InterruptedException {
    try {
      ended.get();
    } catch (ExecutionException e) {
      throw new IllegalStateException(e); // it is only ever given a value
    }
  }

  void close() throws IOException {
    try {
      unmount();
    } finally {
      stopping = true;
      device.wake();
      ended.join();
    }
    IOException failure = ended.join();
    synchronized (this) {
      if (failure != null && !reported) {
        reported = true;
        throw failure;
      }
    }
  }

  private synchronized void unmount() throws IOException {
    if (!unmounted) {
      unmounted = true;
      fusermount.unmount();
    }
  }

  private void serve() {
    IOException failure = null;
    try {
      while (!stopping) {
        serveOne();
      }
      requests.startLastWrites();
      while (requests.arePending()) {
        serveOne();
      }
    } catch (IOException | RuntimeException | Error e) {
      if (!(e instanceof Errno errno && Errno.of(errno) == Errno.ENODEV)) {
        failure = new IOException("the mount has stopped: " + Printable.escape(e.toString()), e);
        Warnings.warn(String.valueOf(failure.getMessage()));
      }
    } finally {
      end(failure);
    }
  }

  private void serveOne() throws IOException {
    Request request = device.next();
    if (request != null) {
      requests.answer(request);
    }
  }

  /** The connection goes first, so that nothing here can wait for an answer from it. */
  private void end(@Nullable IOException earlier) {
    IOException failure = earlier;
    try {
      device.close();
      try (requests) {
        unmount();
      }
    } catch (IOException e) {
      failure = earlier != null ? earlier : e;
    } finally {
      ended.complete(failure);
    }
  }
}
