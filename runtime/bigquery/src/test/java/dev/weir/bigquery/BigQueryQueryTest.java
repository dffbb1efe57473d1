package dev.weir.bigquery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;

class BigQueryQueryTest {
  @Test
  void replacesParametersOnlyOutsideQuotesAndComments() {
    String untouched =
        "'@a' \"it\\\"s @a\" '''x'@a''' r'\\'@a' `@a` @@a /* @a */ -- @a\n# it's @a\n";

    assertThat(
            BigQueryQuery.of(untouched + "@a, @A, @ab")
                .withParameter("a", 1)
                .withParameter("ab", "@a")
                .sql())
        .isEqualTo(untouched + "1, 1, '@a'");
  }

  @Test
  void aLiteralNeverMergesWithItsNeighbours() {
    assertThat(
            BigQueryQuery.of("SELECT@day, 1-@n")
                .withParameter("day", LocalDate.of(2024, 1, 2))
                .withParameter("n", -5)
                .sql())
        .isEqualTo("SELECT DATE '2024-01-02', 1-(-5)");
  }

  @Test
  void namesAParameterThatIsMissingUnknownOrOfNoSqlType() {
    BigQueryQuery<Object> query = BigQueryQuery.of("SELECT @day, '@quoted'");

    assertThatThrownBy(query::sql)
        .hasMessage("The query's parameter @day has no value. Call withParameter(\"day\", ...).");
    assertThatThrownBy(() -> query.withParameter("quoted", 1))
        .hasMessage(
            "The query has no parameter @quoted outside quotes and comments. Its parameters: [day]");
    assertThatThrownBy(() -> query.withParameter("day", Duration.ZERO))
        .hasMessage("Parameter @day: a java.time.Duration has no SQL literal");
  }
}
