package dev.weir.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.weir.GenericType;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordEncodersTest {
  public enum Size {
    SMALL,
    LARGE {
      @Override
      public String toString() {
        return "large";
      }
    }
  }

  public record Part(String name, int count) {}

  public record Pair<A, B>(A first, B second) {}

  public record Times(
      Instant instant,
      LocalDate date,
      LocalDateTime local,
      Duration duration,
      LocalTime time,
      OffsetDateTime offset,
      ZonedDateTime zoned,
      Period period) {}

  public record Everything(
      long id,
      Double boxed,
      Size size,
      BigDecimal price,
      byte[] bytes,
      int[] numbers,
      Part part,
      List<Part> parts,
      Set<Size> sizes,
      Map<String, List<Part>> index,
      Map<Size, UUID> ids,
      List<LocalTime> slots,
      Pair<String, Pair<Long, Part>> pair,
      Times times) {}

  private static final Part BOLT = new Part("bolt", 3);
  private static final Everything FULL =
      new Everything(
          1,
          2.5,
          Size.LARGE,
          new BigDecimal("12.340000000000000001"),
          new byte[] {0, -1},
          new int[] {1, 2},
          BOLT,
          Arrays.asList(BOLT, null),
          Set.of(Size.SMALL),
          Collections.singletonMap("a", List.of(BOLT)),
          Map.of(Size.SMALL, new UUID(1, 2)),
          Arrays.asList(LocalTime.NOON, null),
          new Pair<>("x", new Pair<>(7L, BOLT)),
          new Times(
              Instant.parse("2024-03-31T01:30:00.123456Z"),
              LocalDate.of(1500, 1, 1),
              LocalDateTime.parse("2024-03-31T02:30:00"),
              Duration.ofMillis(1500),
              LocalTime.parse("23:59:59.123456789"),
              OffsetDateTime.parse("2024-01-01T00:00+05:30"),
              ZonedDateTime.parse("2024-07-01T00:00+02:00[Europe/Madrid]"),
              Period.of(1, 2, 3)));
  private static final Everything NULLS =
      new Everything(
          2,
          null,
          null,
          null,
          null,
          null,
          null,
          null,
          null,
          null,
          null,
          null,
          null,
          new Times(null, null, null, null, null, null, null, null));

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everyKindSurvivesAShuffleAndATypedMap(boolean generatedCode) {
    assertThat(roundTrip(List.of(FULL, NULLS), Everything.class, generatedCode))
        .usingRecursiveFieldByFieldElementComparator()
        .containsExactlyInAnyOrder(FULL, NULLS);
  }

  private enum Side {
    LEFT
  }

  private record Key(String name, Side side) {}

  public record Labelled(Key key) {}

  public record Shelf(Labelled[] items) {}

  record Hidden(Key key, int count, byte[] bytes, Part part, List<Key> keys, Map<Side, Key> map) {}

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void recordsNeedNotBePublic(boolean generatedCode) {
    Key key = new Key("a", Side.LEFT);
    List<Hidden> rows =
        List.of(
            new Hidden(key, 1, new byte[1], BOLT, Arrays.asList(key, null), Map.of(Side.LEFT, key)),
            new Hidden(null, 2, null, null, null, null));

    assertThat(roundTrip(rows, Hidden.class, generatedCode))
        .usingRecursiveFieldByFieldElementComparator()
        .containsExactlyInAnyOrderElementsOf(rows);
    assertThat(roundTrip(List.of(Side.LEFT), Side.class, generatedCode)).containsExactly(Side.LEFT);
  }

  @Test
  void anArrayMayHoldRecordsThatAreReachedByReflection() {
    Shelf shelf = new Shelf(new Labelled[] {new Labelled(new Key("a", Side.LEFT)), null});

    assertThat(roundTrip(List.of(shelf), Shelf.class, true))
        .usingRecursiveFieldByFieldElementComparator()
        .containsExactly(shelf);
  }

  private static <T> List<T> roundTrip(List<T> rows, Class<T> type, boolean generatedCode) {
    SparkSession spark = LocalSpark.session();
    spark.conf().set("spark.sql.codegen.wholeStage", generatedCode);
    spark.conf().set("spark.sql.codegen.fallback", false);
    spark
        .conf()
        .set("spark.sql.codegen.factoryMode", generatedCode ? "CODEGEN_ONLY" : "NO_CODEGEN");
    Encoder<T> encoder = RecordEncoders.of(type);
    return spark
        .createDataset(rows, encoder)
        .union(spark.emptyDataset(encoder))
        .repartition(2)
        .map((MapFunction<T, T>) row -> row, encoder)
        .collectAsList();
  }

  @Test
  void theColumnsAreAStoredFormat() {
    assertThat(RecordEncoders.of(Part.class).schema().toDDL())
        .isEqualTo("name STRING,count INT NOT NULL");
    assertThat(RecordEncoders.of(Times.class).schema().simpleString())
        .isEqualTo(
            "struct<instant:timestamp,date:date,local:timestamp_ntz,duration:interval day to second,"
                + "time:string,offset:string,zoned:string,period:string>");
    assertThat(RecordEncoders.of(new GenericType<Pair<Size, BigDecimal>>() {}).schema().toDDL())
        .isEqualTo("first STRING,second DECIMAL(38,18)");
  }

  @Test
  void readsColumnsByName() {
    assertThat(
            LocalSpark.session()
                .sql("select 3 as count, true as extra, 'bolt' as name")
                .as(RecordEncoders.of(Part.class))
                .collectAsList())
        .containsExactly(BOLT);
    assertThat(
            LocalSpark.session()
                .sql("select 'LEFT' as side, 'a' as name")
                .as(RecordEncoders.of(Key.class))
                .collectAsList())
        .containsExactly(new Key("a", Side.LEFT));
  }

  public record Note(Optional<String> text) {}

  public record Order(List<Note> notes) {}

  public record Tree(List<Tree> children) {}

  public static class Box {
    private Part part;

    public Part getPart() {
      return part;
    }

    public void setPart(Part part) {
      this.part = part;
    }
  }

  @Test
  void namesTheUnsupportedComponent() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RecordEncoders.of(Order.class))
        .withMessageStartingWith(
            "No Spark encoder for Order: Order.notes[].text is of type Optional<String>, which has"
                + " no column type.");
  }

  @Test
  void refusesARecursiveRecord() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RecordEncoders.of(Tree.class))
        .withMessageContaining("Tree.children[] is of type Tree, which contains itself");
  }

  @Test
  void refusesARawGenericRecord() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RecordEncoders.of(Pair.class))
        .withMessageContaining("use a GenericType");
  }

  @Test
  void refusesABeanThatWouldLoseItsRecord() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RecordEncoders.of(Box.class))
        .withMessageContaining("Box.part has no bean properties");
  }
}
