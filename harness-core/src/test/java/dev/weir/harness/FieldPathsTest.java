package dev.weir.harness;

import static dev.weir.harness.Failing.messageOf;
import static dev.weir.harness.MatchesFixtureTest.MAPS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.IoIdentifier;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** An option reaches the field that it names, and no other. */
@PipelineTest
class FieldPathsTest {
  record Reading(String unit, double amount) {}

  record Sensor(List<Map<String, Reading>> days, Map<Integer, String> names, List<String> tags) {}

  static final IoIdentifier<Sensor> SENSORS = IoIdentifier.of("sensors", Sensor.class);

  static Sensor sensor(double min, double max, String first, String second) {
    return new Sensor(
        List.of(Map.of("min", new Reading("C", min), "max", new Reading("C", max))),
        Map.of(1, first, 2, second),
        List.of());
  }

  @Test
  void aMapsOtherKeysStillCount(ListHarness harness) {
    var sensors = harness.wrote(SENSORS, sensor(1, 9, "a", "b"));
    var ignoring = assertThat(sensors).ignoringFields("days.min.amount", "names.1");
    var only = assertThat(sensors).comparingOnlyFields("days.max", "names.2");

    for (var check : List.of(ignoring, only)) {
      check.contains(sensor(2, 9, "x", "b"));
      messageOf(() -> check.contains(sensor(1, 8, "a", "x")))
          .contains("days[0][max].amount   expected 8.0   but was 9.0", "expected x   but was b");
    }
    messageOf(() -> assertThat(sensors).ignoringFields("days.mid").hasSize(1))
        .contains("no row has that key");
  }

  @Test
  void rowsMayHaveTheirFieldsInDifferentPlaces(ListHarness harness) {
    Map<String, Object> ab = new LinkedHashMap<>(Map.of("a", 1));
    ab.put("b", 2);
    Map<String, Object> ba = new LinkedHashMap<>(Map.of("b", 1));
    ba.put("a", 2);

    messageOf(() -> assertThat(harness.wrote(MAPS, ab)).ignoringFields("b").contains(ba))
        .contains("a   expected 2   but was 1");
  }

  @Test
  void aToleranceOnAStructCoversTheNumbersInIt(ListHarness harness) {
    var sensors = harness.wrote(SENSORS, sensor(1, 9, "a", "b"));

    assertThat(sensors).withTolerance("days", 1).contains(sensor(2, 8, "a", "b"));
    messageOf(
            () ->
                assertThat(sensors)
                    .withTolerance("days", 1)
                    .withTolerance("days.max", 0)
                    .contains(sensor(2, 8, "a", "b")))
        .contains("[max].amount")
        .doesNotContain("[min].amount");
  }

  @Test
  void anOptionThatCouldHaveNoEffectFails(ListHarness harness) {
    var sensors = harness.wrote(SENSORS, sensor(1, 9, "a", "b"));

    for (String path : List.of("tags", "names")) {
      messageOf(() -> assertThat(sensors).withTolerance(path, 1).hasSize(1))
          .contains("a number is a tolerance for numbers");
    }
    messageOf(() -> assertThat(sensors).withTolerance("days", Duration.ZERO).hasSize(1))
        .contains("a Duration is a tolerance for dates and times");
    messageOf(() -> assertThat(sensors).ignoringOrderOf("names").hasSize(1))
        .contains("which is no list");
    messageOf(() -> assertThat(sensors).ignoringFields("tags.x").hasSize(1))
        .contains("tags is a String, which has no fields");
  }

  @Test
  void aMisspeltKeyFailsBeforeAnyCheck(ListHarness harness) {
    var misspelt = assertThat(harness.wrote(MAPS, Map.of("price", 1))).ignoringFields("prize");

    messageOf(() -> misspelt.allSatisfy(row -> {})).contains("Did you mean \"price\"?");
    messageOf(misspelt::hasTimestamps).contains("Did you mean \"price\"?");
    messageOf(() -> misspelt.contains(Map.of("prize", 1))).contains("Did you mean \"price\"?");
  }

  @Test
  void everyKindOfTimeIsMeasuredInSeconds(ListHarness harness) {
    LocalDateTime early = LocalDateTime.of(2024, 1, 31, 12, 0);
    LocalDateTime late = early.plusNanos(1_500_000_000);
    Map<Object, Object> apart =
        Map.of(
            early,
            late,
            early.toLocalTime(),
            LocalTime.from(late),
            early.atOffset(ZoneOffset.UTC),
            late.plusHours(1).atOffset(ZoneOffset.ofHours(1)),
            early.atZone(ZoneOffset.UTC),
            late.atZone(ZoneOffset.UTC),
            Duration.ZERO,
            Duration.ofMillis(1500));

    apart.forEach(
        (expected, actual) -> areApart(harness, expected, actual, Duration.ofMillis(1500)));
    areApart(harness, LocalDate.EPOCH, LocalDate.EPOCH.plusDays(1), Duration.ofDays(1));
  }

  static void areApart(ListHarness harness, Object expected, Object actual, Duration gap) {
    var times = harness.wrote(MAPS, Map.of("at", actual));
    assertThat(times).withTolerance("at", gap).contains(Map.of("at", expected));
    messageOf(
            () ->
                assertThat(times)
                    .withTolerance("at", gap.minusNanos(1))
                    .contains(Map.of("at", expected)))
        .contains("off by");
  }
}
