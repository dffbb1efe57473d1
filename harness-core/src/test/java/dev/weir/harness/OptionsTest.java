package dev.weir.harness;

import static dev.weir.harness.Failing.messageOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.weir.IoIdentifier;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@PipelineTest
class OptionsTest {
  record Sale(String item, Double price, Instant time) {}

  record Line(String sku, BigDecimal amount) {}

  record Invoice(String id, List<Line> lines, Map<String, Double> taxes) {}

  static final Instant NOON = Instant.parse("2024-01-31T12:00:00Z");
  static final IoIdentifier<Sale> SALES = IoIdentifier.of("sales", Sale.class);
  static final IoIdentifier<Invoice> INVOICES = IoIdentifier.of("invoices", Invoice.class);
  static final IoIdentifier<Double> NUMBERS = IoIdentifier.of("numbers", Double.class);

  static Sale sale(String item, Double price) {
    return new Sale(item, price, NOON);
  }

  static Invoice invoice(String id, String sku, String amount, double vat) {
    return new Invoice(id, List.of(new Line(sku, new BigDecimal(amount))), Map.of("vat", vat));
  }

  @Test
  void sortingDoesNotDecideThePairs(ListHarness harness) {
    assertThat(harness.wrote(SALES, sale("a", 1.01), sale("b", 1.00)))
        .withTolerance("price", 0.05)
        .containsExactlyInAnyOrder(sale("a", 1.00), sale("b", 1.01));
  }

  @Test
  void anExactMatchGivesWayWhenOnlyThatPairsEveryRow(ListHarness harness) {
    var numbers = harness.wrote(NUMBERS, 1.05, 1.1);

    assertThat(numbers).withTolerance("value", 0.05).containsExactlyInAnyOrder(1.0, 1.05);
    messageOf(
            () ->
                assertThat(numbers)
                    .withTolerance("value", 0.05)
                    .containsExactlyInAnyOrder(1.0, 1.0))
        .contains("1 missing, 1 unexpected");
  }

  @Test
  void onlyTheFieldBeyondItsToleranceIsReported(ListHarness harness) {
    var sales = harness.wrote(SALES, new Sale("tea", 3.0, NOON.plusMillis(400)));

    messageOf(
            () ->
                assertThat(sales)
                    .withTolerance("price", 0.01)
                    .withTolerance("time", Duration.ofSeconds(1))
                    .containsExactlyInAnyOrder(sale("tea", 2.5)))
        .endsWith(
            """
            changed    item=tea, time=2024-01-31T12:00:00Z
                         price   expected 2.5   but was 3.0   (off by 0.5, tolerance 0.01)
            """);
    messageOf(
            () ->
                assertThat(sales)
                    .withTolerance("time", Duration.ofMillis(399))
                    .contains(sale("tea", 3.0)))
        .contains("(off by 0.4 s, tolerance 0.399 s)");
  }

  @Test
  void nanEqualsOnlyNan(ListHarness harness) {
    var sales = harness.wrote(SALES, sale("a", Double.NaN));

    assertThat(sales).contains(sale("a", Double.NaN));
    assertThat(sales).withTolerance("price", 1).contains(sale("a", Double.NaN));
    messageOf(() -> assertThat(sales).contains(sale("a", null)))
        .contains("expected null   but was NaN");
    messageOf(() -> assertThat(sales).withTolerance("price", 1e300).contains(sale("a", 1.0)))
        .contains("expected 1.0   but was NaN");
  }

  @Test
  void pathsReachThroughListsAndIntoMaps(ListHarness harness) {
    var invoices = harness.wrote(INVOICES, invoice("new", "x", "1.004", 0.21));

    assertThat(invoices)
        .ignoringFields("id", "lines.sku")
        .withTolerance("lines.amount", 0.005)
        .withTolerance("taxes.vat", 0.01)
        .containsExactlyInAnyOrder(invoice("old", "y", "1", 0.2));
    assertThat(invoices).comparingOnlyFields("lines.sku").contains(invoice("old", "x", "9", 9));
    messageOf(
            () ->
                assertThat(invoices)
                    .comparingOnlyFields("lines.sku")
                    .contains(invoice("new", "y", "9", 9)))
        .contains("lines[0].sku   expected y   but was x")
        .doesNotContain("amount");
  }

  @Test
  void aListCanBeTakenInAnyOrder(ListHarness harness) {
    Line first = new Line("a", BigDecimal.ONE);
    Line second = new Line("b", BigDecimal.TEN);
    var invoices = harness.wrote(INVOICES, new Invoice("1", List.of(first, second), null));

    assertThat(invoices)
        .ignoringOrderOf("lines")
        .contains(new Invoice("1", List.of(second, first), null));
    messageOf(
            () ->
                assertThat(invoices)
                    .ignoringOrderOf("lines")
                    .contains(new Invoice("1", List.of(first, first), null)))
        .contains("lines", "first differs at [1]");
  }

  @Test
  void aMisspeltFieldFailsWithASuggestionEvenOnNoRows(ListHarness harness) {
    var none = harness.wrote(SALES);

    messageOf(() -> assertThat(none).ignoringFields("prize").isEmpty())
        .isEqualTo(
            """
            Output "sales": ignoringFields("prize"): Sale has no field "prize". Did you mean "price"?
              Its fields are "item", "price", "time"
            """);
    messageOf(() -> assertThat(none).withTolerance("pirce", 1).containsExactlyInAnyOrder())
        .contains("Did you mean \"price\"?");
    messageOf(() -> assertThat(none).keyedBy("Item").hasSize(0)).contains("Did you mean \"item\"?");
    messageOf(() -> assertThat(harness.wrote(INVOICES)).comparingOnlyFields("lines.sk").isEmpty())
        .contains("lines has no field \"sk\". Did you mean \"sku\"?");
  }

  @Test
  void anOptionThatLeavesNothingToCompareFails(ListHarness harness) {
    var sales = harness.wrote(SALES, sale("a", 1.0));
    Invoice invoice = invoice("1", "x", "1", 0.2);

    messageOf(
            () ->
                assertThat(sales).ignoringFields("item", "price", "time").contains(sale("b", 2.0)))
        .contains("the options leave no field to compare");
    messageOf(
            () ->
                assertThat(sales)
                    .comparingOnlyFields("item")
                    .ignoringFields("item")
                    .contains(sale("b", 2.0)))
        .contains("the options leave no field to compare");
    messageOf(
            () ->
                assertThat(sales)
                    .comparingOnlyGivenFields()
                    .ignoringFields("item")
                    .matchesTable("| item |\n| b |"))
        .contains("the options leave no field to compare");
    messageOf(
            () ->
                assertThat(harness.wrote(INVOICES, invoice))
                    .comparingOnlyFields("taxes.vta")
                    .contains(invoice))
        .contains("comparingOnlyFields(\"taxes.vta\"): no row has that key.");
  }

  @Test
  void aToleranceMustSuitItsField(ListHarness harness) {
    var sales = harness.wrote(SALES, sale("a", 1.0));

    messageOf(() -> assertThat(sales).withTolerance("time", 1).hasSize(1))
        .contains("the field holds Instant", "For a time, give a Duration.");
    messageOf(() -> assertThat(sales).withTolerance("price", Duration.ZERO).hasSize(1))
        .contains("a Duration is a tolerance for dates and times");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> assertThat(sales).withTolerance("price", Double.POSITIVE_INFINITY))
        .withMessageContaining("must be finite and not negative");
  }

  @Test
  void aTableMayGiveSomeColumnsIfTheTestSaysSo(ListHarness harness) {
    var sales = harness.wrote(SALES, sale("tea", 0.1));

    assertThat(sales)
        .comparingOnlyGivenFields()
        .matchesTable(
            """
            | item | price |
            | tea  | 0.1   |
            """);
    assertThat(sales).comparingOnlyFields("item").matchesTable("| item |\n| tea |");
    messageOf(() -> assertThat(sales).comparingOnlyGivenFields().matchesTable("| price |\n| 0.2 |"))
        .contains("expected 0.2   but was 0.1");
    messageOf(() -> assertThat(sales).comparingOnlyGivenFields().matchesTable("| price |"))
        .contains("unexpected price=0.1");
  }

  @Test
  void anExpectationIsNeverRounded(ListHarness harness) {
    var lines =
        harness.wrote(IoIdentifier.of("lines", Line.class), new Line("x", new BigDecimal("0.33")));

    assertThat(lines).matchesTable("| sku | amount |\n| x | 0.3300 |");
    messageOf(() -> assertThat(lines).matchesTable("| sku | amount |\n| x | 0.3333 |"))
        .contains("amount   expected 0.3333   but was 0.33");
  }
}
