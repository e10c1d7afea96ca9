package dev.strictpath.examples.cli;

import dev.strictpath.PathBoundary;
import dev.strictpath.PathRejectedException;
import dev.strictpath.StrictPath;
import dev.strictpath.ValidatedPath;
import dev.strictpath.VirtualPath;
import dev.strictpath.VirtualRoot;
import dev.strictpath.roots.TempBoundary;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParentCommand;

/** A tour of both views on a temporary tree. */
@Command(name = "demo", description = "Show ordinary and escaping paths on a temporary tree.")
final class DemoCommand implements Callable<Integer> {
  private static final List<String> INPUTS =
      List.of(
          "docs/guide.txt",
          "docs\\guide.txt",
          "latest",
          "../outside/secret.txt",
          "/docs/guide.txt",
          "exit/secret.txt");

  private interface Step {
    String run() throws IOException;
  }

  @ParentCommand Main main;

  @Override
  public Integer call() throws IOException {
    try (TempBoundary<Jail> temporary = TempBoundary.create("strictpath-demo")) {
      tour(temporary.boundary());
    }
    return 0;
  }

  private void tour(PathBoundary<Jail> all) throws IOException {
    write(all.join("outside/secret.txt"), "the secret");
    write(all.join("root/docs/guide.txt"), "the guide");
    boolean links =
        link(all, "root/latest", "root/docs/guide.txt") && link(all, "root/exit", "outside");
    PathBoundary<Jail> strict = all.join("root").asBoundary();
    VirtualRoot<Jail> virtual = strict.toVirtual();

    Terminal terminal = main.terminal;
    terminal.print("Enforcement: " + strict.enforcement());
    terminal.print(
        links
            ? "The root holds docs/guide.txt, latest -> docs/guide.txt and exit -> ../outside."
            : "The root holds only docs/guide.txt, since this system makes no symbolic links.");
    heading("PathBoundary refuses what leads outside");
    for (String input : INPUTS) {
      show("read " + input, () -> read(strict.join(input)));
    }
    show("write new/note.txt", () -> write(strict.join("new/note.txt"), "a note"));
    show("write ../note.txt", () -> write(strict.join("../note.txt"), "a note"));

    heading("VirtualRoot clamps it, as chroot does");
    for (String input : INPUTS) {
      show("read " + input, () -> read(virtual.join(input)));
    }
    show("write ../note.txt", () -> write(virtual.join("../note.txt"), "a note"));

    if (!links) {
      return;
    }
    heading("A validated path stays confined when docs becomes a link to ../outside");
    StrictPath<Jail> held = strict.join("docs/secret.txt");
    strict.join("docs").deleteRecursively();
    all.join("root/docs").createSymbolicLink(all.join("outside"));
    show("read docs/secret.txt", () -> read(held));
  }

  /** Windows makes links only with a privilege, or in developer mode. */
  private static boolean link(PathBoundary<Jail> all, String name, String target)
      throws IOException {
    try {
      all.join(name).createSymbolicLink(all.join(target));
      return true;
    } catch (FileSystemException e) {
      return false;
    }
  }

  private void heading(String text) {
    main.terminal.print("");
    main.terminal.print(text);
  }

  private void show(String label, Step step) throws IOException {
    String outcome;
    try {
      outcome = step.run();
    } catch (PathRejectedException e) {
      outcome = e.kind() + " (" + e.getReason() + ")";
    }
    main.terminal.print("  %-27s %s".formatted(label, outcome));
  }

  private static String read(ValidatedPath<Jail> file) throws IOException {
    return name(file) + (file.exists() ? " says \"" + file.readString() + "\"" : " does not exist");
  }

  private static String write(ValidatedPath<Jail> file, String text) throws IOException {
    file.createParentDirectories();
    file.writeString(text);
    return read(file);
  }

  private static String name(ValidatedPath<Jail> file) {
    return file instanceof VirtualPath ? file.toString() : file.relativePath();
  }
}
