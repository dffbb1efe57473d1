package dev.weir.harness.bigquery;

import static dev.weir.harness.bigquery.Jobs.MONDAY;
import static dev.weir.harness.bigquery.Jobs.NORTH;
import static dev.weir.harness.bigquery.Jobs.SALES;
import static dev.weir.harness.bigquery.Jobs.SOUTH;
import static dev.weir.harness.bigquery.Jobs.TABLE;
import static dev.weir.harness.bigquery.Jobs.TUESDAY;
import static dev.weir.harness.bigquery.Jobs.query;
import static dev.weir.harness.bigquery.Jobs.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.IoIdentifier;
import dev.weir.bigquery.BigQueryConnector;
import dev.weir.bigquery.BigQueryTable;
import dev.weir.bigquery.RowRestriction;
import dev.weir.bigquery.SelectedFields;
import dev.weir.bigquery.StorageReadConfiguration;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Timeline;
import dev.weir.harness.beam.BeamHarness;
import dev.weir.harness.bigquery.Jobs.Sale;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@PipelineTest
class LocalReadsTest {
  record Total(long sales, String shop) {}

  record Visit(Instant at, Guest guest, List<String> tags) {}

  record Guest(String name, Long age) {}

  private BeamHarness harness;
  private LocalBigQuery bigQuery;

  @BeforeEach
  void take(BeamHarness harness, LocalBigQuery bigQuery) {
    this.harness = harness;
    this.bigQuery = bigQuery;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "shop.sales",
        "`shop.sales`",
        "my-project.shop.sales",
        "`my-project.shop.sales`",
        "`my-project`.shop.sales"
      })
  void aQueryRunsOnTheTableAndBindsByName(String table) {
    bigQuery.table(TABLE, Sale.class).with(NORTH, NORTH, SOUTH);

    assertThat(
            query(
                harness,
                Total.class,
                "SELECT shop_id AS SHOP, 1, COUNT(*) AS sales FROM " + table + " GROUP BY 1"))
        .containsExactlyInAnyOrder(new Total(2, "north"), new Total(1, "south"));
  }

  @Test
  void aTableTakesAnyKindOfStubAndMoreRowsBetweenRuns() {
    LocalTable<Sale> sales = bigQuery.table(TABLE, Sale.class);
    sales.withDefaults(NORTH).withTable("| shop_id |\n| west |");
    assertThat(query(harness, Sale.class, "SELECT * FROM shop.sales")).hasSize(1);

    sales.with(SOUTH);

    assertThat(query(harness, Sale.class, "SELECT * FROM shop.sales"))
        .containsExactlyInAnyOrder(new Sale("west", MONDAY, NORTH.amount()), SOUTH);
  }

  @Test
  void aTableOfOneProjectIsNotFoundInAnother() {
    bigQuery.table("first.shop.sales", Sale.class).empty();

    assertThat(query(harness, Sale.class, "SELECT * FROM shop.sales")).isEmpty();
    assertThatThrownBy(() -> query(harness, Sale.class, "SELECT * FROM second.shop.sales"))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll(
            "Table not found: second.shop.sales [at 1:15]", "Local tables: \"first.shop.sales\"");
  }

  @Test
  void restrictionsAndSelectedFieldsAreEvaluated() {
    Instant midnight = Instant.parse("2024-12-31T00:00:00Z");
    IoIdentifier<Visit> visits = IoIdentifier.of("visits", Visit.class);
    bigQuery
        .table("shop.visits", Visit.class)
        .with(
            new Visit(midnight.minusNanos(1000), new Guest("Ann", 30L), List.of("a")),
            new Visit(midnight, new Guest("Bo", 4L), List.of()));
    StorageReadConfiguration configuration =
        StorageReadConfiguration.defaults()
            .withRowRestriction(new RowRestriction.TimestampColumnRestriction("at", MONDAY))
            .withSelectedFields(new SelectedFields.NamedFields("guest.name"));

    assertThat(
            Jobs.source(
                harness,
                visits,
                BigQueryConnector.readFromBigQuery(
                    visits, BigQueryTable.of("shop.visits"), configuration)))
        .containsExactlyInAnyOrder(new Visit(null, new Guest("Ann", null), List.of()));
    assertThat(bigQuery.requestOf(visits).selectedFields()).containsExactly("guest.name");
    assertThat(bigQuery.requestOf(visits).table()).isEqualTo("shop.visits");
  }

  @Test
  void aSelectedFieldMustHaveTheCaseOfItsColumn() {
    bigQuery.table(TABLE, Sale.class).with(NORTH);
    SelectedFields upper = new SelectedFields.NamedFields("DAY");

    assertThatThrownBy(
            () -> read(harness, StorageReadConfiguration.defaults().withSelectedFields(upper)))
        .hasMessageContaining("selects the field DAY, which the table spells day");
  }

  @Test
  void errorsSuggestSnakeCaseAndPlainStubs() {
    record Shop(String shopId) {}

    assertThatThrownBy(() -> query(harness, Shop.class, "SELECT 'a' shop_id"))
        .hasMessageEndingWith("put @SnakeCaseColumns on the record.");
    assertThatThrownBy(() -> query(harness, Shop.class, "SELECT SESSION_USER() shopId"))
        .hasMessageEndingWith("For those, use harness.stub(id).");
  }

  @Test
  void ingestionTimePartitionsFollowTheFixedClock() {
    bigQuery.withCurrentTime(Instant.parse("2024-12-31T06:00:00Z"));
    LocalTable<Sale> sales = bigQuery.table(TABLE, Sale.class).partitionedByIngestionDay();
    sales.partition(MONDAY).with(NORTH);
    sales.with(SOUTH);

    assertThat(read(harness, new RowRestriction.PartitionDateRestriction(TUESDAY)))
        .containsExactlyInAnyOrder(SOUTH);
    assertThat(
            query(
                harness,
                Sale.class,
                "SELECT * FROM shop.sales WHERE _PARTITIONTIME = TIMESTAMP(CURRENT_DATE() - 1)"))
        .containsExactlyInAnyOrder(NORTH);
  }

  @Test
  void aTimelinesTimesAreIngestionTimes() {
    bigQuery
        .table(TABLE, Sale.class)
        .partitionedByIngestionHour()
        .withTimeline(Timeline.<Sale>on(MONDAY).at("10:59", NORTH).at("11:00", SOUTH));

    assertThat(
            read(
                harness,
                new RowRestriction.SqlRestriction("_PARTITIONTIME = '2024-12-30 10:00:00'")))
        .containsExactlyInAnyOrder(NORTH);
  }

  @Test
  void aRowWithoutAnIngestionTimeIsRefused() {
    bigQuery.table(TABLE, Sale.class).partitionedByIngestionDay().with(NORTH);

    assertThatThrownBy(() -> read(harness, new RowRestriction.NoRestriction()))
        .hasMessageContaining("It has no ingestion time: add it through table.partition(day)");
  }

  @Test
  void aBadRestrictionFailsWithItsPosition() {
    bigQuery.table(TABLE, Sale.class).with(NORTH);

    assertThatThrownBy(
            () ->
                read(harness, new RowRestriction.SqlRestriction("amount > 1 AND shopid = 'north'")))
        .isInstanceOf(AssertionError.class)
        .hasMessage(
            """
            The row restriction of "sales" fails: Unrecognized name: shopid; Did you mean shop_id? [at 1:16]

              amount > 1 AND shopid = 'north'
                             ^""");
    assertThatThrownBy(() -> read(harness, new RowRestriction.PartitionDateRestriction(MONDAY)))
        .hasMessageContaining("after partitionedByIngestionDay()");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      SELECT 1.5 sales, 'a' shop LIMIT 0 | Column sales: it is FLOAT64, but Total.sales (long) needs INT64
      SELECT 1 sales, ['a'] shop         | Column shop: it is ARRAY<STRING>, but Total.shop (String) needs STRING
      SELECT 1 sales, 'a' shop_id        | Column shop: Total.shop (String) needs it, but the columns are: sales, shop_id
      SELECT NULL sales, 'a' shop        | Column sales: it is NULL, which Total.sales (long) cannot hold
      """)
  void aResultThatDoesNotFitNamesTheColumn(String sql, String message) {
    assertThatThrownBy(() -> query(harness, Total.class, sql))
        .isInstanceOf(AssertionError.class)
        .hasMessage("The rows read for \"result\" (Total) do not fit. " + message);
  }

  @Test
  void aReadNeedsATableThatWasGivenRows() {
    assertThatThrownBy(() -> read(harness, new RowRestriction.NoRestriction()))
        .hasMessageContaining("from shop.sales, which is not a local table");

    bigQuery.table(TABLE, Sale.class);

    assertThatThrownBy(() -> read(harness, new RowRestriction.NoRestriction()))
        .hasMessageStartingWith("Table \"shop.sales\" is read, but was given nothing");
  }

  @Test
  void aPlainStubSkipsTheSqlAndTheRequestCanBeAsserted() {
    harness.stub(IoIdentifier.of("result", Sale.class)).with(NORTH);

    assertThat(query(harness, Sale.class, "not SQL")).containsExactlyInAnyOrder(NORTH);
    BigQueryRequest request = bigQuery.requestOf(IoIdentifier.of("result", Sale.class));
    assertThat(request.sql()).isEqualTo("not SQL");
    assertThatThrownBy(request::table).hasMessage("The request has no table: it is a query.");
    assertThatThrownBy(() -> bigQuery.requestOf(SALES))
        .hasMessageContainingAll("No run has made a BigQuery call with \"sales\"", "\"result\"");
  }

  @Test
  void shakingFindsAQueryThatDependsOnRowOrder() {
    bigQuery.table(TABLE, Sale.class).with(NORTH, SOUTH);

    assertThat(query(harness.shake(4), Sale.class, "SELECT * FROM shop.sales ORDER BY day LIMIT 1"))
        .containsExactlyInAnyOrder(NORTH);
    assertThatThrownBy(() -> query(harness, Sale.class, "SELECT * FROM shop.sales LIMIT 1"))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("table shop.sales", "south");
  }
}
