package dev.weir.bigquery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.GenericType;
import dev.weir.IoIdentifier;
import dev.weir.bigquery.annotations.ColumnName;
import dev.weir.bigquery.annotations.SnakeCaseColumns;
import dev.weir.bigquery.internal.Column;
import dev.weir.bigquery.internal.RecordMapping;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.CoderRegistry;
import org.apache.beam.sdk.util.CoderUtils;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.junit.jupiter.api.Test;

class RecordMappingTest {
  @SnakeCaseColumns
  record Named(
      String sourceURLPath,
      int line2Id,
      @ColumnName("class") Optional<String> kind,
      Set<UUID> ids) {}

  record Tree(List<Tree> children) {}

  record Grid(List<List<Long>> cells) {}

  record Twice(String id, String iD) {}

  record Amounts(List<BigDecimal> all) {}

  record Box<T>(T value) {}

  @Test
  void mapsEveryColumnType() {
    assertThat(RecordMapping.of(Sample.ID).columns())
        .extracting(Column::sqlType)
        .containsExactly(
            "STRING",
            "STRUCT",
            "INT64",
            "FLOAT64",
            "BOOL",
            "NUMERIC",
            "BIGNUMERIC",
            "DATE",
            "TIME",
            "DATETIME",
            "TIMESTAMP",
            "ARRAY<STRUCT>");
  }

  @Test
  void namesColumnsAsAskedAndReadsBackWhatItWrote() {
    RecordMapping<Named> mapping = RecordMapping.of(IoIdentifier.of("named", Named.class));
    Named row = new Named(null, 2, Optional.empty(), Set.of(new UUID(1, 2)));

    assertThat(Column.names(mapping.columns())).isEqualTo("source_url_path, line2_id, class, ids");
    assertThat(mapping.fromRow(mapping.toRow(row))).isEqualTo(row);
    assertThatThrownBy(() -> mapping.fromRow(Map.of("line2_id", 1L << 40)))
        .hasMessage("Column line2_id: 1099511627776 does not fit an int");
    assertThatThrownBy(() -> mapping.fromRow(Map.of()))
        .hasMessage("Column line2_id: it is NULL, which Named.line2Id (int) cannot hold");
  }

  @Test
  void refusesTypesThatHaveNoColumns() {
    assertThatThrownBy(() -> read(String.class)).hasMessageContaining("must be a record");
    assertThatThrownBy(() -> read(Tree.class)).hasMessageContaining("Tree contains itself");
    assertThatThrownBy(() -> read(Grid.class))
        .hasMessageStartingWith("Grid.cells (List<List<Long>>) has no BigQuery type");
    assertThatThrownBy(() -> read(Twice.class))
        .hasMessageContaining("two components for the column iD");
  }

  @Test
  void refusesSelectedFieldsThatCannotFillTheRecord() {
    assertThatThrownBy(() -> read(Named.class, "line2Id"))
        .hasMessageContaining(
            "\"line2Id\" is not a column of Named. Its columns: source_url_path, line2_id");
    assertThatThrownBy(() -> read(Named.class, "ids"))
        .hasMessage("Column line2_id: it is not selected, and Named.line2Id (int) cannot be null");
  }

  @Test
  void refusesValuesThatBigQueryCannotHoldInsteadOfChangingThem() {
    RecordMapping<Box<Amounts>> numbers =
        RecordMapping.of(IoIdentifier.of("n", new GenericType<Box<Amounts>>() {}));
    Function<BigDecimal, ?> write = n -> numbers.toRow(new Box<>(new Amounts(Arrays.asList(n))));

    assertThatThrownBy(() -> write.apply(new BigDecimal("0.1234567891")))
        .hasMessage(
            "Column value.all: 0.1234567891 has more than the 9 decimal places of NUMERIC; round it first");
    assertThatThrownBy(() -> write.apply(new BigDecimal("1e29")))
        .hasMessageEndingWith("outside the range of NUMERIC");
    assertThatThrownBy(() -> write.apply(new BigDecimal("1e999999999")))
        .hasMessageEndingWith("outside the range of NUMERIC");
    assertThatThrownBy(() -> write.apply(null)).hasMessageEndingWith("an ARRAY cannot hold NULL");
    assertThatThrownBy(
            () ->
                RecordMapping.of(IoIdentifier.of("t", new GenericType<Box<Instant>>() {}))
                    .toRow(new Box<>(Instant.MAX)))
        .hasMessageEndingWith("years 1 to 9999");
  }

  @Test
  void aDeadLettersCoderIsInferredAndItsFormatIsFixed() throws Exception {
    Coder<BigQueryDeadLetter<String>> coder =
        CoderRegistry.createDefault().getCoder(new TypeDescriptor<BigQueryDeadLetter<String>>() {});

    assertThat(CoderUtils.encodeToByteArray(coder, new BigQueryDeadLetter<>("s", "r", "e")))
        .containsExactly(1, 's', 1, 'r', 1, 'e');
  }

  /** Builds the transform and never applies it. */
  private static <T> void read(Class<T> type, String... fields) {
    SelectedFields selected =
        fields.length == 0 ? new SelectedFields.NoFields() : new SelectedFields.NamedFields(fields);
    BigQueryConnector.readFromBigQuery(
        IoIdentifier.of("rows", type),
        BigQueryTable.of("d.t"),
        StorageReadConfiguration.defaults().withSelectedFields(selected));
  }
}
