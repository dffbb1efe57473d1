package dev.weir.harness;

import static dev.weir.harness.Failing.messageOf;
import static dev.weir.harness.MatchesFixtureTest.MAPS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.GenericType;
import dev.weir.IoIdentifier;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.sql.Time;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Rows that differ for a user, though a careless comparison would call them equal. */
class LookAlikeRowsTest extends MatchesFixtureTestBase {
  interface Event {
    record Created(int id) implements Event {}
  }

  record Created(int id) implements Event {}

  interface Orders {
    record Created(int id) implements Event {}
  }

  record Start() {}

  record Stop() {}

  record Route(List<List<Integer>> points) {}

  record Tagged(Collection<String> tags) {}

  record Shift(Time start) {}

  static class Animal {
    final String name;

    Animal(String name) {
      this.name = name;
    }
  }

  static class Dog extends Animal {
    final int tricks;

    Dog(String name, int tricks) {
      super(name);
      this.tricks = tricks;
    }
  }

  /** As many properties as fields, yet none for {@code note}. */
  public static class Order {
    private long cents;
    private String note;

    Order(String note) {
      this.note = note;
    }

    public long getCents() {
      return cents;
    }

    public void setCents(long cents) {
      this.cents = cents;
    }

    public String getCentsText() {
      return Long.toString(cents);
    }

    public void setCentsText(String text) {
      cents = Long.parseLong(text);
    }

    public String getNote() {
      return note;
    }
  }

  static class Document implements Serializable {
    private static final long serialVersionUID = 1L;
    final int id = 1;
    final transient String body;

    Document(String body) {
      this.body = body;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.defaultWriteObject();
      out.writeUTF(body);
    }
  }

  static final IoIdentifier<Animal> PETS = IoIdentifier.of("pets", Animal.class);

  <T> void differ(Class<T> type, T expected, T actual, String message) {
    var output = harness(false).wrote(IoIdentifier.of("rows", type), actual);
    assertThat(output).contains(actual).doesNotContain(expected);
    messageOf(() -> assertThat(output).contains(expected)).contains(message);
  }

  @Test
  void subtypesWithOneSimpleName() {
    differ(
        Event.class,
        new Event.Created(1),
        new Orders.Created(1),
        "expected Created   but was LookAlikeRowsTest.Orders.Created");
    differ(
        Event.class,
        new Event.Created(1),
        new Created(1),
        "expected Created   but was LookAlikeRowsTest.Created");
  }

  @Test
  void recordsWithNoFields() {
    differ(Object.class, new Start(), new Stop(), "Stop");
  }

  @Test
  void aBeanWhosePropertiesMissAField() {
    differ(Order.class, new Order("a"), new Order("b"), "note   expected a   but was b");
  }

  @Test
  void aTransientFieldThatTheClassWritesItself() {
    differ(Document.class, new Document("a"), new Document("b"), "body   expected a   but was b");
  }

  @Test
  void theMillisecondsOfASqlTime() {
    long noon = Time.valueOf("12:00:00").getTime();

    differ(Shift.class, new Shift(new Time(noon)), new Shift(new Time(noon + 5)), "12:00:00.005");
    assertThat(Fixtures.table("| start |\n| 12:00:00.005 |", Shift.class))
        .containsExactly(new Shift(new Time(noon + 5)));
  }

  @Test
  void theListsInsideAListThatMayHaveAnyOrder() {
    var routes =
        harness(false)
            .wrote(
                IoIdentifier.of("routes", Route.class),
                new Route(List.of(List.of(1, 2), List.of(3, 4))));

    assertThat(routes).ignoringOrderOf("points").matchesTable("| points |\n| [[3, 4], [1, 2]] |");
    messageOf(
            () ->
                assertThat(routes)
                    .ignoringOrderOf("points")
                    .matchesTable("| points |\n| [[2, 1], [3, 4]] |"))
        .contains("1 changed");
  }

  @Test
  void aSetHasNoOrderEvenIfItsFieldIsACollection() {
    IoIdentifier<Tagged> id = IoIdentifier.of("tagged", Tagged.class);
    Tagged set = new Tagged(new HashSet<>(List.of("Aa", "BB")));
    Tagged list = new Tagged(new ArrayList<>(List.of("a", "b")));

    assertThat(harness(false).wrote(id, set))
        .contains(new Tagged(new HashSet<>(List.of("BB", "Aa"))))
        .matchesTable("| tags |\n| [BB, Aa] |");
    messageOf(
            () ->
                assertThat(harness(false).wrote(id, set, list))
                    .matchesTable("| tags |\n| [Aa, BB] |\n| [b, a] |"))
        .contains("the same items in another order");
  }

  @Test
  void untypedTextAgainstYamlsNumbersAndBooleans() throws IOException {
    write("m.yaml", "- count: 42\n  open: true\n  zip: 08123\n");
    var text = harness(false).wrote(MAPS, Map.of("count", "42", "open", "true", "zip", 8123));

    assertThat(harness(false).wrote(MAPS, Map.of("count", 42, "open", true, "zip", "08123")))
        .matchesFixture("m.yaml");
    messageOf(() -> assertThat(text).matchesFixture("m.yaml"))
        .contains(
            "expected 42 (whole number)   but was \"42\" (text)",
            "expected true (boolean)   but was \"true\" (text)",
            "expected \"08123\" (text)   but was 8123 (whole number)");
  }

  @Test
  void aGivenColumnThatSpellsAMapsKeyOtherwise() {
    IoIdentifier<Map<DayOfWeek, Integer>> id = IoIdentifier.of("days", new GenericType<>() {});
    var days = harness(false).wrote(id, Map.of(DayOfWeek.MONDAY, 1, DayOfWeek.FRIDAY, 5));

    assertThat(days).comparingOnlyGivenFields().matchesTable("| Monday |\n| 1 |");
    messageOf(() -> assertThat(days).comparingOnlyGivenFields().matchesTable("| Monday |\n| 2 |"))
        .contains("{MONDAY=2}");
  }

  @Test
  void anUnwantedRowThatCouldNeverMatch() {
    var maps =
        harness(false)
            .wrote(MAPS, Map.of("user", "bob", "n", 1), Map.of("user", "al", "n", 2, "x", 0));

    assertThat(maps).doesNotContain(Map.of("user", "eve", "n", 1));
    assertThat(maps).comparingOnlyFields("user").doesNotContain(Map.of("user", "eve"));
    assertThat(harness(false).wrote(PETS, new Animal("rex"))).doesNotContain(new Dog("rex", 1));
    assertThat(harness(false).wrote(PETS, new Dog("rex", 1))).doesNotContain(new Animal("rex"));
    messageOf(() -> assertThat(maps).doesNotContain(Map.of("usr", "bob", "n", 1)))
        .contains("no row has a field \"usr\". Did you mean \"user\"?");
    messageOf(() -> assertThat(maps).doesNotContain(Map.of("user", "bob")))
        .contains("a row without \"n\". Give the whole row, or call comparingOnlyFields first.");
    messageOf(
            () ->
                assertThat(maps)
                    .withTolerance("n", 1)
                    .doesNotContain(Map.of("user", "bob", "n", 2)))
        .contains("holds 1 row that it should not");
    assertThat(maps).withTolerance("n", 1).doesNotContain(Map.of("user", "bob", "n", 3));
  }

  @Test
  void someRowsInAnotherOrder() {
    IoIdentifier<String> id = ChecksTest.WORDS;
    var words = harness(false).run(io -> io.writeInOrder(id, List.of("a", "b", "c"))).output(id);

    assertThat(words).contains("c", "a").inOrder().contains("a", "c").contains("b");
    messageOf(() -> assertThat(words).inOrder().contains("c", "a"))
        .contains("in another order\n  a\n  does not come after\n  c\n");
    messageOf(() -> assertThat(harness(false).wrote(id, "a")).inOrder().contains("a"))
        .contains("has no order");
  }
}
