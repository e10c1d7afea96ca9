package dev.strictpath.process;

import dev.strictpath.internal.io.kernel.Descriptor;
import dev.strictpath.internal.sys.Linux;
import dev.strictpath.internal.sys.Syscall;
import dev.strictpath.process.Landlock.Access;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * A child's three standard streams: its descriptors, and the JVM's ends of those that are pipes.
 */
final class Streams {
  private static final int F_GETFL = 3;
  private static final int O_ACCMODE = 3;

  /** Where a command's streams are to lead, and whether errors go to the output. */
  record Plan(Endpoint input, Endpoint output, Endpoint error, boolean merged) {
    static final Plan PIPES = new Plan(Endpoint.PIPE, Endpoint.PIPE, Endpoint.PIPE, false);
  }

  private final int[] descriptors = new int[3];
  private final List<Integer> replaced = new ArrayList<>();
  private final List<PipeInput> pipes = new ArrayList<>();
  private OutputStream inputPipe = closed();
  private OutputStream input = inputPipe;
  private final InputStream[] outputs = {
    InputStream.nullInputStream(), InputStream.nullInputStream()
  };

  /** Opens them. Afterwards {@link #settle} must be called, even if this throws. */
  void open(Plan plan, Landlock landlock, Descriptors open, PrivateMounts mounts)
      throws IOException {
    List<Endpoint> endpoints = List.of(plan.input, plan.output, plan.error);
    for (int stream = 0; stream < 3; stream++) {
      Endpoint endpoint = endpoints.get(stream);
      if (stream == 2 && plan.merged) {
        descriptors[2] = descriptors[1];
      } else if (endpoint.isPipe()) {
        descriptors[stream] = pipe(stream, open).number();
      } else {
        Descriptor file = endpoint.open(stream, open, mounts);
        descriptors[stream] = file.number();
        allowReopening(file, landlock);
        if (stream > 0 && endpoint.replaces()) {
          replaced.add(descriptors[stream]);
        }
      }
    }
    if (plan.input.isInherited()) {
      SystemFiles.allowTerminal(landlock);
    }
  }

  /** Empties the output files. It comes last, so that a start that is refused destroys nothing. */
  void emptyFiles() throws IOException {
    for (int descriptor : replaced) {
      int result = Syscall.FTRUNCATE.call(descriptor, 0);
      if (result != -Linux.EINVAL) { // which a device or a FIFO gives
        Native.check(result, "emptying an output file");
      }
    }
  }

  int[] descriptors() {
    return descriptors.clone();
  }

  OutputStream input() {
    return input;
  }

  InputStream output() {
    return outputs[0];
  }

  InputStream error() {
    return outputs[1];
  }

  /**
   * Closes the pipes, and keeps what the child left in them. Unless it {@code waits}, it skips one
   * that is being read.
   */
  void settle(boolean waits) {
    closeInput();
    pipes.forEach(pipe -> pipe.settle(waits));
  }

  void closeInput() {
    try {
      inputPipe.close();
    } catch (IOException e) {
      // Nobody is left to read it.
    }
  }

  /** Returns the child's end. The JDK makes no stream from a number, so the other is reopened. */
  private Descriptor pipe(int stream, Descriptors open) throws IOException {
    Descriptors.Pair ends = open.pipe();
    if (stream == 0) {
      inputPipe = new FileOutputStream(ends.second().path().toFile());
      input = new BufferedOutputStream(new PipeOutput(inputPipe));
      return ends.first();
    }
    PipeInput pipe = new PipeInput(new FileInputStream(ends.first().path().toFile()));
    pipes.add(pipe);
    outputs[stream - 1] = new BufferedInputStream(pipe);
    return ends.second();
  }

  /** Programs open {@code /dev/stdout} and its like, which gives no more than they hold. */
  private static void allowReopening(Descriptor descriptor, Landlock landlock) throws IOException {
    int mode = Native.check(Syscall.FCNTL.call(descriptor.number(), F_GETFL), "fcntl");
    if ((mode & Linux.O_PATH) == 0) {
      if ((mode & O_ACCMODE) != Linux.O_WRONLY) {
        landlock.allowIfFile(descriptor, Access.INPUT);
      }
      if ((mode & O_ACCMODE) != 0) {
        landlock.allowIfFile(descriptor, Access.OUTPUT);
      }
    }
  }

  /** As with the JDK's process, a write fails where the input is not a pipe. */
  private static OutputStream closed() {
    return new OutputStream() {
      @Override
      public void write(int b) throws IOException {
        throw new IOException("the program's input is redirected");
      }
    };
  }
}
