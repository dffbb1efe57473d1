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

            Failure output "bad-lines" holds 1 dead letter, which may be the reason:
              step "Parse", input "1.2.3.4,bob,yesterday,/,200": java.time.format.DateTimeParseException \
            "Text 'yesterday' could not be parsed at index 0"
            """
                .strip());
  }
}
