package dev.weir.harness;

import static dev.weir.harness.Failing.messageOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.weir.IoIdentifier;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Jackson's names for enum constants, the fields that it ignores, and its trees. */
class JacksonAnnotationsTest extends MatchesFixtureTestBase {
  enum Blood {
    @JsonProperty("A+")
    @JsonAlias("pos")
    POSITIVE,
    @JsonProperty("A-")
    NEGATIVE,
    @JsonProperty("NEGATIVE")
    SWAPPED,
    @JsonProperty("no")
    NONE
  }

  enum Sign {
    MINUS(-1),
    ZERO(0);

    @JsonValue final int code;

    Sign(int code) {
      this.code = code;
    }
  }

  interface Labelled {
    @JsonValue
    String label();
  }

  enum Size implements Labelled {
    SMALL;

    @Override
    public String label() {
      return "s";
    }
  }

  enum Clash {
    @JsonProperty("same")
    ONE,
    @JsonProperty("same")
    TWO
  }

  record Donor(Blood blood, Map<Sign, List<Size>> sizes) {}

  record Visit(String page, @JsonIgnore int retries) {}

  public static class Session {
    public String user;
    @JsonIgnore public int retries = 3;
  }

  @Test
  void aConstantIsReadByAnyOfItsNames() {
    assertThat(
            Fixtures.table("|value|\n|A+|\n|A-|\n|pos|\n|Positive|\n|NEGATIVE|\n|No|", Blood.class))
        .containsExactly(
            Blood.POSITIVE,
            Blood.NEGATIVE,
            Blood.POSITIVE,
            Blood.POSITIVE,
            Blood.SWAPPED,
            Blood.NONE);
    assertThat(Fixtures.table("|value|\n|-1|\n|zero|", Sign.class))
        .containsExactly(Sign.MINUS, Sign.ZERO);
    assertThatThrownBy(() -> Fixtures.table("|value|\n|1|", Sign.class))
        .hasMessageContaining("The choices are \"-1\", \"0\".");
    assertThatThrownBy(() -> Fixtures.table("|value|\n|same|", Clash.class))
        .hasMessageContaining("The choices are \"ONE\", \"TWO\".");
  }

  @Test
  void anUpdateWritesJacksonsNames() throws IOException {
    IoIdentifier<Donor> id = IoIdentifier.of("donors", Donor.class);
    Donor first = new Donor(Blood.NEGATIVE, Map.of(Sign.MINUS, List.of(Size.SMALL)));
    Donor second = new Donor(Blood.SWAPPED, null);

    for (String name : List.of("d.csv", "d.jsonl", "d.yaml")) {
      assertThat(updated(name, h -> assertThat(h.wrote(id, first, second)).matchesFixture(name)))
          .contains("A-", "-1", "\"s\"")
          .doesNotContain("SWAPPED", "MINUS", "SMALL");
      assertThat(Fixtures.read(root.resolve(name), Donor.class)).containsExactly(first, second);
    }
  }

  @Test
  void aStubIsCompleteWithoutAnIgnoredField() throws IOException {
    write("v.json", "[{\"page\": \"a\", \"extra\": 1}, {\"page\": \"b\", \"retries\": 2}]");

    assertThat(Fixtures.read(root.resolve("v.json"), Visit.class))
        .containsExactly(new Visit("a", 0), new Visit("b", 2));
    assertThat(Fixtures.table("| user | extra |\n| bob | 1 |", Session.class))
        .singleElement()
        .extracting(session -> session.retries)
        .isEqualTo(3);
  }

  @Test
  void aTreeCountsAsItsJson() throws IOException {
    String json = "{\"n\": 1, \"x\": 0.1, \"none\": null, \"tags\": [\"a\"]}";
    ObjectMapper mapper = new ObjectMapper();
    write("t.jsonl", json);
    var trees =
        harness(false).wrote(IoIdentifier.of("trees", JsonNode.class), mapper.readTree(json));

    assertThat(trees).matchesFixture("t.jsonl");
    assertThat(trees)
        .containsExactlyInAnyOrderElementsOf(
            Fixtures.read(root.resolve("t.jsonl"), JsonNode.class));
    messageOf(() -> assertThat(trees).contains(mapper.readTree(json.replace("[\"a", "[\"b"))))
        .contains("tags[0]   expected b   but was a");
    assertThatThrownBy(() -> Fixtures.read(root.resolve("t.jsonl"), ArrayNode.class))
        .hasMessageContaining("does not fit ArrayNode");
  }

  @Test
  void anIgnoredFieldIsStillCompared() {
    var visits = harness(false).wrote(IoIdentifier.of("visits", Visit.class), new Visit("a", 2));

    messageOf(() -> assertThat(visits).matchesTable("| page |\n| a |"))
        .contains("The expectation leaves out \"retries\"");
  }
}
