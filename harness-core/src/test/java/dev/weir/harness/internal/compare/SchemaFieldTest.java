package dev.weir.harness.internal.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SchemaFieldTest {
  static SchemaField column(String name, String type, SchemaField... parts) {
    return new SchemaField(name, type, true, "", List.of(parts));
  }

  @Test
  void nullabilityMetadataAndOrderCountOnlyWhenStrict() {
    var expected = List.of(column("a", "int"), column("b", "int"));
    var actual =
        List.of(column("b", "int"), new SchemaField("a", "int", false, "{\"k\":1}", List.of()));

    assertThat(SchemaField.differences(expected, actual, false)).isEmpty();
    assertThat(SchemaField.differences(expected, actual, true))
        .containsExactly(
            "changed    a   expected nullable   but was not null",
            "changed    a   expected no metadata   but was metadata {\"k\":1}",
            "changed    (order of columns)   expected [a, b]   but was [b, a]");
  }

  @Test
  void typesAndNamesCountAtEveryDepth() {
    var expected =
        List.of(column("s", "struct", column("price", "decimal(10,2)"), column("name", "string")));
    var actual =
        List.of(column("s", "struct", column("price", "decimal(10,4)"), column("nam", "string")));

    assertThat(SchemaField.differences(expected, actual, false))
        .containsExactly(
            "changed    s.price   expected decimal(10,2)   but was decimal(10,4)",
            "missing    s.name string   Did you mean \"nam\"?",
            "unexpected s.nam string");
  }
}
