package dev.weir.harness.internal.value;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ValuesTest {
  static final Value ONE = Numeric.whole(1);
  static final Value TWO = Numeric.whole(2);

  @Test
  void widenedRowsLoseNothing() {
    List<Shape.Field> meta = List.of(new Shape.Field("@batch", Shape.ANY));
    Shape row = new Shape.Fields("Row", List.of(new Shape.Field("a", Shape.ANY)));

    assertThat(new MetaColumns(Shape.ANY, meta).attach(TWO, List.of(ONE)))
        .isEqualTo(Struct.of(Map.of("@batch", ONE, "value", TWO)));
    assertThat(
            new MetaColumns(row, meta).attach(Struct.of(Map.of("a", ONE, "b", TWO)), List.of(ONE)))
        .isEqualTo(Struct.of(Map.of("@batch", ONE, "a", ONE, "b", TWO)));
  }

  @Test
  void numbersPrintEveryDigit() {
    assertThat(
            Stream.of(
                    Numeric.ofDouble(1e10),
                    Numeric.ofDouble(1.25e-7),
                    Numeric.ofDouble(1e300),
                    Numeric.decimal(new BigDecimal("1.20E-7")))
                .map(Numeric::toString))
        .containsExactly("10000000000.0", "0.000000125", "1.0E300", "0.000000120");
  }

  /** Matching rows would otherwise take quadratic time. */
  @Test
  void valuesOfSmallNumbersSpreadOverHashCodes() {
    List<Value> numbers = IntStream.range(0, 40).<Value>mapToObj(Numeric::whole).toList();
    Stream<Value> values =
        numbers.stream()
            .flatMap(
                a ->
                    numbers.stream()
                        .flatMap(
                            b ->
                                Stream.of(
                                    new Value.Entries(Map.of(a, b)),
                                    new Value.Items(List.of(a, b), true),
                                    Struct.of(Map.of("a", a, "b", b)))));

    assertThat(values.map(value -> List.of(value.getClass(), value.hashCode())).distinct().count())
        .isGreaterThan(3 * 40 * 40 - 100);
  }
}
