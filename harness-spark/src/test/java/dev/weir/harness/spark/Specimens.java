package dev.weir.harness.spark;

import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;

/**
 * Runs a nested specimen class through the real JUnit engine, in the order of its methods' names.
 */
final class Specimens {
  /** Each test's failure, if any, by display name. */
  static Map<String, Optional<Throwable>> run(Class<?> specimen, Map<String, String> settings) {
    Map<String, Optional<Throwable>> outcomes = new HashMap<>();
    EngineTestKit.engine("junit-jupiter")
        .selectors(selectClass(specimen))
        .configurationParameter(
            "junit.jupiter.testmethod.order.default",
            "org.junit.jupiter.api.MethodOrderer$MethodName")
        .configurationParameters(settings)
        .execute()
        .testEvents()
        .finished()
        .stream()
        .forEach(
            event ->
                outcomes.put(
                    event.getTestDescriptor().getDisplayName().replaceAll("\\(.*", ""),
                    event.getRequiredPayload(TestExecutionResult.class).getThrowable()));
    return outcomes;
  }
}
