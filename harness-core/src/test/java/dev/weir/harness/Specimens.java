package dev.weir.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import java.util.Map;
import java.util.TreeMap;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;

/** Runs test classes through the real JUnit engine. Surefire skips them as nested classes. */
public final class Specimens {
  private Specimens() {}

  public static Events run(Class<?> specimen, Map<String, String> settings) {
    return EngineTestKit.engine("junit-jupiter")
        .configurationParameters(settings)
        .selectors(selectClass(specimen))
        .execute()
        .testEvents();
  }

  /** What each failed test threw, by method name; asserts how many others passed. */
  public static Map<String, Throwable> failures(
      Class<?> specimen, Map<String, String> settings, int passing) {
    Events events = run(specimen, settings);
    Map<String, Throwable> failures = new TreeMap<>();
    events.failed().stream()
        .forEach(
            event ->
                failures.put(
                    ((MethodSource) event.getTestDescriptor().getSource().orElseThrow())
                        .getMethodName(),
                    event
                        .getRequiredPayload(TestExecutionResult.class)
                        .getThrowable()
                        .orElseThrow()));
    assertThat(events.succeeded().count()).as("passing beside %s", failures).isEqualTo(passing);
    return failures;
  }
}
