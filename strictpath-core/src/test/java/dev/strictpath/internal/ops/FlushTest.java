package dev.strictpath.internal.ops;

import static dev.strictpath.testing.Checks.put;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.util.Comparator.comparing;
import static org.assertj.core.api.Assertions.assertThat;

import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.StrictPath;
import dev.strictpath.testing.Host;
import dev.strictpath.testing.Seam;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import jdk.jfr.Event;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The order of flushes that surviving a power cut depends on, as Flight Recorder sees it. */
@EnabledOnOs(OS.LINUX)
@ParameterizedClass
@MethodSource("dev.strictpath.testing.Host#levels")
class FlushTest {
  static class Change extends Event {
    String step;
  }

  @Parameter Host level;
  @TempDir Path temp;
  final Seam seam =
      new Seam(
          step -> {
            if (step.equals("rename") || step.equals("delete")) {
              Change change = new Change();
              change.step = step;
              change.commit();
            }
          });

  @Test
  void anAtomicWriteFlushesTheFileAndThenItsName() throws IOException {
    PathBoundary<Object> boundary = seam.under(level.boundary(temp.resolve("root")));
    StrictPath<Object> file = boundary.join("f");
    assertThat(record(() -> file.writeAtomically(new byte[1])))
        .containsExactly("flush", "rename", "flush");
    StrictPath<Object> metered =
        boundary.restrict(Policy.builder().maxTotalSize(9).build()).join("g");
    assertThat(record(() -> metered.writeAtomically(new byte[1])))
        .containsExactly("flush", "rename", "flush");
  }

  @Test
  void aMoveThatHasToCopyFlushesBeforeItDeletes() throws IOException {
    put(temp.resolve("from/f"), "content");
    StrictPath<Object> from =
        seam.under(level.anotherLevel().boundary(temp.resolve("from"))).join("f");
    StrictPath<Object> to = seam.under(level.boundary(temp.resolve("to"))).join("f");
    assertThat(record(() -> from.moveTo(to))).containsExactly("flush", "flush", "delete");
    assertThat(record(() -> to.moveTo(from, REPLACE_EXISTING)))
        .containsExactly("flush", "rename", "flush", "delete");
  }

  private List<String> record(IoRunnable work) throws IOException {
    Path dump = temp.resolve("events.jfr");
    try (Recording recording = new Recording()) {
      recording.enable("jdk.FileForce").withoutThreshold();
      recording.enable(Change.class);
      recording.start();
      work.run();
      recording.stop();
      recording.dump(dump);
    }
    return RecordingFile.readAllEvents(dump).stream()
        .sorted(comparing(RecordedEvent::getStartTime))
        .map(event -> event.hasField("step") ? event.getString("step") : "flush")
        .toList();
  }
}
