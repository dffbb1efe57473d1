package dev.weir.examples.accesslog;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.harness.PipelineTest;
import dev.weir.harness.beam.BeamHarness;
import org.junit.jupiter.api.Test;

@PipelineTest
class DeliberateMismatchTest {
  @Test
  void failsWithTheMessageInTheReadme(BeamHarness harness) {
    harness.allowUncheckedFailures();

    assertThatThrownBy(() -> new DeliberateMismatch().expectsTooMuch(harness))
        .hasMessage(
            """
            Output "hits" differs from the inline table
              1 changed; 0 rows match

            changed    userId=bob, path=/, statusCode=200   (line 2)
                         count   expected 3   but was 2
            """
                .strip());
  }
}
