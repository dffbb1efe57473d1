package dev.weir.harness.internal.scope;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  static Settings allSetTo(String value) {
    return new Settings(name -> Optional.of(value));
  }

  @ParameterizedTest
  @CsvSource({
    "500ms, PT0.5S",
    "30 s, PT30S",
    "45, PT45S",
    "2m, PT2M",
    "1H, PT1H",
    "PT3M, PT3M",
    "'', PT2M"
  })
  void readsDurations(String text, Duration expected) {
    assertThat(allSetTo(text).timeout()).isEqualTo(expected);
  }

  @Test
  void refusesValuesThatMakeNoSense() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> allSetTo("yes").trace())
        .withMessage("The setting weir.trace is \"yes\", but must be true or false.");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> allSetTo("0").maxRows())
        .withMessageContaining("must be a whole number from 1");
  }

  @Test
  void refusesAMisspeltNameAndLeavesOthersAlone() {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                Settings.requireNoTypos(
                    List.of("weir.shake", "weir.version", "shaek", "weir.shaek")))
        .withMessage("There is no setting weir.shaek. Did you mean weir.shake?");
  }
}
