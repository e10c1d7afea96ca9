package dev.strictpath.testing.app;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import de.pfabulist.lindwurm.niotest.tests.AllTests;
import de.pfabulist.lindwurm.niotest.tests.FSDescription;
import de.pfabulist.lindwurm.niotest.tests.descriptionbuilders.CombinedBuilder;
import dev.strictpath.PathBoundary;
import dev.strictpath.Policy;
import dev.strictpath.VirtualRoot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.runner.JUnitCore;
import org.junit.runner.Result;
import org.junit.runner.notification.Failure;

/**
 * Runs niotest in a directory, on the view or on the default file system, and prints what fails.
 */
public class NioSuite extends AllTests {
  private static FSDescription chosen;

  public NioSuite() {
    super(chosen);
  }

  public static void main(String[] arguments) throws IOException {
    Path temp = Path.of(arguments[0]);
    CombinedBuilder builder = CombinedBuilder.build().unix().next();
    if (arguments[1].equals("toPath")) {
      builder
          .playgrounds()
          .std(playAtPath(temp.resolve("first")))
          .sameProviderDifferentFileSystem(playAtPath(temp.resolve("second")))
          .noClosable()
          .noSizeLimit();
      builder.fsCreation().uri(fileSystem -> fileSystem.getPath("/").toUri());
    } else if (arguments[1].equals("view")) {
      Policy quota = Policy.builder().maxTotalSize(38_000).build();
      builder
          .playgrounds()
          .std(play(PathBoundary.create(temp.resolve("first"))))
          .sameProviderDifferentFileSystem(play(PathBoundary.create(temp.resolve("second"))))
          .closable(play(PathBoundary.create(temp.resolve("closable"))))
          .sizeLimitedPlayground(
              play(PathBoundary.create(temp.resolve("limited")).restrict(quota)));
      builder.fsCreation().uri(fileSystem -> fileSystem.getPath("/").toUri());
    } else {
      builder
          .playgrounds()
          .std(temp)
          .noClosable()
          .noSameProviderDifferentFileSystem()
          .noSizeLimit();
    }
    builder
        .playgrounds()
        .differentProvider(Jimfs.newFileSystem(Configuration.unix()).getPath("/other"))
        .noSameFileSystemDifferentStore();
    builder.fileStores().notExclusive();
    builder.watchable().delay(150).time().attributeDelay(20);
    chosen = builder.done();
    Result result = new JUnitCore().run(NioSuite.class);
    for (Failure failure : result.getFailures()) {
      System.out.println(
          "failed "
              + failure.getDescription().getMethodName()
              + " "
              + failure.getException().toString().replace('\n', ' '));
    }
    System.out.printf(
        "%d tests, %d do not apply, %d fail%n",
        result.getRunCount(), result.getAssumptionFailureCount(), result.getFailureCount());
    System.exit(0); // its watch services are never closed
  }

  private static Path play(PathBoundary<?> boundary) throws IOException {
    return Files.createDirectory(boundary.toVirtual().asFileSystem().getPath("/play"));
  }

  private static Path playAtPath(Path root) throws IOException {
    return Files.createDirectory(VirtualRoot.create(root).join("play").toPath());
  }
}
