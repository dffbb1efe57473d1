package dev.weir.bigquery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import org.apache.beam.sdk.io.gcp.bigquery.BigQueryHelpers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamesTest {
  @ParameterizedTest
  @CsvSource({
    "toll.entry, toll.entry, toll.entry",
    "my-project.toll.entry, my-project.toll.entry, my-project:toll.entry",
    "my-project:toll.entry, my-project.toll.entry, my-project:toll.entry",
    "`toll.étape-1`, toll.étape-1, toll.étape-1",
    "example.com:shop.toll.entry, example.com:shop.toll.entry, example.com:shop:toll.entry"
  })
  void acceptsWhatBigQueryAndBeamAccept(String given, String name, String spec) {
    BigQueryTable<?> table = BigQueryTable.of(given);

    assertThat(table.name()).isEqualTo(name);
    assertThat(table.tableName().spec()).isEqualTo(spec);
    assertThat(BigQueryHelpers.parseTableSpec(spec).getDatasetId()).isEqualTo("toll");
  }

  @ParameterizedTest
  @CsvSource({
    "entry, write dataset.table",
    "toll., write dataset.table",
    "a.b.c.d, a project id",
    "Project.toll.entry, a project id",
    "to-ll.entry, a dataset",
    "toll.entry$20240101, use BigQueryPartition",
    "toll.entry`; DROP TABLE x, bytes of letters"
  })
  void refusesOtherNamesWithTheRule(String name, String rule) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BigQueryTable.of(name))
        .withMessageContainingAll(name, rule);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BigQueryPartition.notPartitioned(name))
        .withMessageContaining(rule);
  }

  @Test
  void decoratorsUseTheCalendarYearAndUtc() {
    assertThat(BigQueryPartition.daily("d.t", LocalDate.of(2024, 12, 30)).name())
        .isEqualTo("d.t$20241230");
    assertThat(BigQueryPartition.daily("d.t", LocalDate.of(2021, 1, 1)).name())
        .isEqualTo("d.t$20210101");
    assertThat(BigQueryPartition.hourly("d.t", Instant.parse("2024-12-31T23:59:00Z")).name())
        .isEqualTo("d.t$2024123123");
    assertThat(BigQueryPartition.notPartitioned("d.t").name()).isEqualTo("d.t");
    assertThatThrownBy(() -> BigQueryPartition.daily("d.t", LocalDate.MAX))
        .hasMessageContaining("years 1 to 9999");
  }

  @Test
  void settingsRefuseWhatTheirMethodCannotDo() {
    assertThatThrownBy(() -> StorageWriteConfiguration.defaults().withStreams(2).withAtLeastOnce())
        .hasMessageContaining("no number of streams");
    assertThatThrownBy(
            () -> StorageWriteConfiguration.defaults().withTriggeringFrequency(Duration.ZERO))
        .hasMessageContaining("a millisecond or more");
    assertThatThrownBy(() -> FileLoadsConfiguration.defaults().withTempLocation("/tmp"))
        .hasMessageContaining("gs://");
    assertThatThrownBy(() -> ExportConfiguration.defaults().withTempDataset("a.b"))
        .hasMessageContaining("not a dataset's name");
    assertThatThrownBy(() -> new RowRestriction.SqlRestriction(" "))
        .hasMessageContaining("use NoRestriction");
    assertThatThrownBy(SelectedFields.NamedFields::new).hasMessageContaining("use NoFields");
  }
}
