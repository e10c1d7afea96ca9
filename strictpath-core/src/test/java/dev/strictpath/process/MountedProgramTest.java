package dev.strictpath.process;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.strictpath.testing.Namespaces;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MountedProgramTest {
  @Test
  void theCasesPassInANamespaceOfTheirOwn(@TempDir Path temp) throws IOException {
    assumeTrue(Confined.kernelAbi() >= 3, "it needs Landlock ABI 3");
    Namespaces.assertPass(temp, MountedProgramCases.class);
  }
}
