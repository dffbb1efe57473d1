package dev.weir.harness.beam;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;

/** Runs a nested class of tests through the real JUnit engine. */
final class Specimens {
  private Specimens() {}

  static Events run(Class<?> specimen, Map<String, String> settings) {
    return EngineTestKit.engine("junit-jupiter")
        .configurationParameters(settings)
        .selectors(DiscoverySelectors.selectClass(specimen))
        .execute()
        .testEvents();
  }

  static Throwable onlyFailure(Events events) {
    assertThat(events.failed().count()).isOne();
    return events
        .failed()
        .list()
        .get(0)
        .getRequiredPayload(TestExecutionResult.class)
        .getThrowable()
        .orElseThrow();
  }
}
