package dev.strictpath.testing;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.engine.CancellationToken;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherConfig;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/**
 * What PIT runs: each class as one test that stops at its first failure. Left to itself, PIT
 * discovers a class again for each of its hundreds of cases, which takes hours. Classes that start
 * other JVMs, or depend on timing, are left out.
 */
class WholeClasses {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "internal.resolve.ConformanceTest",
        "NamesTest",
        "internal.sys.SyscallTest",
        "internal.ops.EndingsContractTest",
        "internal.engine.MovingRootTest",
        "internal.nio.ViewContractTest",
        "internal.resolve.WindowsTest",
        "SoftCanonicalizerTest",
        "internal.ops.ContentContractTest",
        "internal.ops.TreeContractTest",
        "internal.ops.LinkContractTest",
        "internal.policy.PolicyContractTest",
        "internal.policy.QuotaContractTest",
        "internal.resolve.RandomTreesTest",
        "internal.io.ShortcutsTest",
        "internal.io.SwapTest",
        "internal.ops.StepFailureTest",
        "internal.ops.FlushTest"
      })
  void passes(String name) {
    CancellationToken failed = CancellationToken.create();
    TestExecutionListener listener =
        new TestExecutionListener() {
          @Override
          public void executionFinished(TestIdentifier test, TestExecutionResult result) {
            if (result.getStatus() == TestExecutionResult.Status.FAILED) {
              failed.cancel();
            }
          }
        };
    LauncherFactory.create(
            LauncherConfig.builder().enableTestExecutionListenerAutoRegistration(false).build())
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(DiscoverySelectors.selectClass("dev.strictpath." + name))
                .forExecution()
                .cancellationToken(failed)
                .listeners(listener)
                .build());
    assertThat(failed.isCancellationRequested()).isFalse();
  }
}
