package dev.weir.harness;

import static dev.weir.harness.Failing.messageOf;
import static dev.weir.harness.MatchesFixtureTest.MAPS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.IoIdentifier;
import dev.weir.harness.LookAlikeRowsTest.Animal;
import dev.weir.harness.LookAlikeRowsTest.Dog;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Fixtures for rows whose type says less than their values, at any depth. */
class UntypedRowsTest extends MatchesFixtureTestBase {
  record InList(List<Object> items) {}

  record InMap(Map<String, Object> byName) {}

  record Kennel(List<Animal> animals) {}

  record Register(Map<Integer, Animal> byNumber) {}

  /** What an update writes for one row matches that row, and not the other. */
  <T> void tellsApart(Class<T> type, T row, T other, String difference) throws IOException {
    IoIdentifier<T> id = IoIdentifier.of("rows", type);
    String name = type.getSimpleName() + ".jsonl";
    updated(name, h -> assertThat(h.wrote(id, row)).matchesFixture(name));
    messageOf(() -> assertThat(harness(false).wrote(id, other)).matchesFixture(name))
        .contains(difference);
  }

  @Test
  void valuesInListsAndMapsGiveTheirTypes() throws IOException {
    tellsApart(
        InList.class,
        new InList(List.of(Map.of("day", LocalDate.EPOCH), Map.of("x", 0.1f))),
        new InList(List.of(Map.of("day", LocalDate.EPOCH), Map.of("x", 0.2f))),
        "items[1].x   expected 0.1   but was 0.2");
    tellsApart(
        InMap.class,
        new InMap(Map.of("a", LocalDate.EPOCH)),
        new InMap(Map.of("a", LocalDate.EPOCH.plusDays(1))),
        "byName[a]   expected 1970-01-01   but was 1970-01-02");
  }

  @Test
  void subclassesInListsAndMapsKeepTheirFields() throws IOException {
    tellsApart(
        Kennel.class,
        new Kennel(List.of(new Animal("tom"), new Dog("rex", 1))),
        new Kennel(List.of(new Animal("tom"), new Dog("rex", 2))),
        "animals[1].tricks   expected 1   but was 2");
    tellsApart(
        Register.class,
        new Register(Map.of(1, new Animal("tom"), 2, new Dog("rex", 1))),
        new Register(Map.of(1, new Animal("tom"), 2, new Dog("rex", 2))),
        "byNumber[2].tricks   expected 1   but was 2");
  }

  @Test
  void aRowsOwnKeyGoesBeforeAStreamColumnOfThatName() {
    var logs = harness(false).wrote(MAPS, Map.of("@timestamp", "noon"));

    assertThat(logs).matchesTable("| @timestamp |\n| noon |");
    messageOf(() -> assertThat(logs).matchesTable("| @timestamp |\n| |")).contains("but was noon");
  }

  @Test
  void aFixtureThatGivesNoFieldsMatchesOnlyNoRows() throws IOException {
    write("none.json", "[]");
    write("blank.json", "[{}]");
    var none = assertThat(harness(false).wrote(LookAlikeRowsTest.PETS)).comparingOnlyGivenFields();
    var one =
        assertThat(harness(false).wrote(LookAlikeRowsTest.PETS, new Animal("tom")))
            .comparingOnlyGivenFields();

    none.matchesFixture("none.json");
    messageOf(() -> one.matchesFixture("none.json")).contains("unexpected name=tom");
    messageOf(() -> one.matchesFixture("blank.json")).contains("no field to compare");
  }

  @Test
  void aColumnOfMixedTypesLosesNoDigitAndNoType() throws IOException {
    write("mixed.jsonl", "{\"n\": \"1\"}\n{\"n\": \"one\"}\n");
    var exact = harness(false).wrote(MAPS, Map.of("n", 1), Map.of("n", new BigDecimal("0.1")));
    var mixed = harness(false).wrote(MAPS, Map.of("n", 1), Map.of("n", "one"));

    assertThat(exact).matchesTable("| n |\n| 1 |\n| 0.1 |");
    messageOf(() -> assertThat(exact).matchesTable("| n |\n| 1 |\n| 0.100000000000000001 |"))
        .contains("expected 0.100000000000000001   but was 0.1");
    messageOf(() -> assertThat(mixed).matchesFixture("mixed.jsonl"))
        .contains("expected \"1\" (text)   but was 1 (whole number)");
  }
}
