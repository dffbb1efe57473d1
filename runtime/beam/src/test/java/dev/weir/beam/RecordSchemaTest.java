package dev.weir.beam;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.File;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.SchemaRegistry;
import org.apache.beam.sdk.schemas.SchemaTranslation;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.apache.beam.sdk.util.CoderUtils;
import org.apache.beam.sdk.util.SerializableUtils;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.Row;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.junit.jupiter.api.Test;

class RecordSchemaTest {
  @DefaultSchema(RecordSchema.class)
  record Point(int x, String label) {}

  record Times(
      Instant instant,
      Duration duration,
      LocalDate date,
      LocalTime time,
      LocalDateTime dateTime,
      OffsetDateTime offset,
      ZonedDateTime zoned,
      YearMonth month,
      org.joda.time.Instant joda) {}

  @DefaultSchema(RecordSchema.class)
  record Everything(
      double ratio,
      Float share,
      char letter,
      BigDecimal price,
      BigInteger big,
      UUID id,
      DayOfWeek day,
      List<Point> points,
      Map<String, List<Double>> series,
      Set<Integer> codes,
      Optional<String> note,
      Times times) {}

  record Blob(byte[] bytes) {}

  record Box<T>(T content) {}

  record Bag(Map<String, Integer> counts, Set<String> names) {}

  private static final Everything SAMPLE =
      new Everything(
          -0.0,
          Float.NaN,
          'é',
          new BigDecimal("1.50"),
          BigInteger.TEN.pow(20),
          new UUID(1, 2),
          DayOfWeek.MONDAY,
          Arrays.asList(new Point(1, null), null),
          Map.of("a", Arrays.asList(1.5, null)),
          Set.of(3, 1),
          Optional.of("n"),
          new Times(
              Instant.parse("1969-12-31T23:59:59.123456789Z"),
              Duration.ofNanos(-1),
              LocalDate.of(2020, 2, 29),
              LocalTime.MAX,
              LocalDateTime.parse("2020-01-01T00:00:00.000000001"),
              OffsetDateTime.parse("2020-01-01T00:00+05:30"),
              ZonedDateTime.parse("2020-10-25T02:30+01:00[Europe/Paris]"),
              YearMonth.of(10_000, 1),
              new org.joda.time.Instant(5)));

  @Test
  void everySupportedTypeSurvivesASerializedDeterministicCoder() throws Exception {
    Coder<Everything> coder =
        SerializableUtils.clone(SchemaRegistry.createDefault().getSchemaCoder(Everything.class));

    coder.verifyDeterministic();
    assertThat(CoderUtils.clone(coder, SAMPLE)).isEqualTo(SAMPLE);
    assertThat(coder).isEqualTo(RecordSchema.coder(Everything.class));
  }

  @Test
  void everyReferenceMayBeNull() throws Exception {
    Everything bare =
        new Everything(
            0, null, 'a', null, null, null, null, null, null, null, Optional.empty(), null);

    assertThat(CoderUtils.clone(RecordSchema.coder(Everything.class), bare)).isEqualTo(bare);
  }

  @Test
  void theBytesAreAStoredFormat() throws Exception {
    assertThat(hex(RecordSchema.coder(Point.class), new Point(1, "a"))).isEqualTo("0200010161");
    assertThat(hex(RecordSchema.coder(Everything.class), SAMPLE))
        .isEqualTo(
            "0c0080808080808080808001808080fe07e901020200960009056bc75e2d6310000024303030"
                + "30303030302d303030302d303030312d303030302d303030303030303030303032064d4f4e44"
                + "4159000000020102010201000000000102000161000000020180808080808080fc3f00000000"
                + "0201010103016e09000200ffffffffffffffffff01959aef3a0200ffffffffffffffffff01ff"
                + "93ebdc03918f01ffffbb8ac9d2130200d68e010116323032302d30312d30315430303a30302b"
                + "30353a333024323032302d31302d32355430323a33302b30313a30305b4575726f70652f5061"
                + "7269735d0831303030302d30318000000000000005");
  }

  @Test
  void mapsAndSetsEncodeAlikeWhateverTheirOrder() throws Exception {
    Map<String, Integer> forward = new LinkedHashMap<>();
    Map<String, Integer> backward = new LinkedHashMap<>();
    List.of("a", "b").forEach(key -> forward.put(key, 1));
    List.of("b", "a").forEach(key -> backward.put(key, 1));
    Coder<Bag> coder = RecordSchema.coder(Bag.class);

    assertThat(hex(coder, new Bag(forward, new LinkedHashSet<>(forward.keySet()))))
        .isEqualTo(hex(coder, new Bag(backward, new LinkedHashSet<>(backward.keySet()))));
  }

  @Test
  void recordsWithEqualBytesAreOneKey() throws Exception {
    Coder<Blob> coder = RecordSchema.coder(Blob.class);
    Blob blob = new Blob(new byte[] {1, 2});
    Blob copy = CoderUtils.clone(coder, blob);

    assertThat(copy.bytes()).containsExactly(1, 2);
    assertThat(coder.structuralValue(copy)).isEqualTo(coder.structuralValue(blob));
  }

  @Test
  void beamInfersTheCoderInsideAKeyValuePair() throws Exception {
    Coder<KV<Point, Long>> coder =
        Pipeline.create().getCoderRegistry().getCoder(new TypeDescriptor<KV<Point, Long>>() {});

    coder.verifyDeterministic();
    assertThat(coder.getCoderArguments().get(0)).isEqualTo(RecordSchema.coder(Point.class));
  }

  @Test
  void aGenericRecordTakesItsArgumentsFromTheDescriptor() throws Exception {
    Coder<Box<Point>> coder = RecordSchema.coder(new TypeDescriptor<Box<Point>>() {});
    Box<Point> box = new Box<>(new Point(1, "a"));

    assertThat(CoderUtils.clone(coder, box)).isEqualTo(box);
  }

  @Test
  void theSchemaSurvivesBeamsPortableForm() {
    Schema schema = RecordSchema.coder(Everything.class).getSchema();

    Schema back = SchemaTranslation.schemaFromProto(SchemaTranslation.schemaToProto(schema, true));

    assertThat(back.getField("ratio").getType().getLogicalType().getIdentifier())
        .isEqualTo("weir:logical_type:double_bits:v1");
  }

  @Test
  void theNativeVariantUsesBeamsOwnFieldTypes() throws Exception {
    @DefaultSchema(RecordSchema.Native.class)
    record Sale(double amount, Map<String, Integer> items) {}
    var coder = SchemaRegistry.createDefault().getSchemaCoder(Sale.class);
    Sale sale = new Sale(1.5, Map.of("a", 1));

    assertThat(coder.getSchema().getFields())
        .extracting(field -> field.getType().getTypeName())
        .containsExactly(Schema.TypeName.DOUBLE, Schema.TypeName.MAP);
    assertThat(CoderUtils.clone(coder, sale)).isEqualTo(sale);
  }

  @Test
  void aRowIsReadByFieldName() {
    Schema swapped = Schema.builder().addStringField("label").addInt32Field("x").build();
    Row row = Row.withSchema(swapped).addValues("a", 1).build();

    assertThat(RecordSchema.coder(Point.class).getFromRowFunction().apply(row))
        .isEqualTo(new Point(1, "a"));
  }

  @Test
  void anUnsupportedComponentIsNamed() {
    record Inner(List<File> files) {}
    record Outer(Inner inner) {}

    assertThatIllegalArgumentException()
        .isThrownBy(() -> RecordSchema.coder(Outer.class))
        .withMessageStartingWith(
            "RecordSchema cannot encode Outer.inner.files[], of type java.io.File. Use a");
  }

  @Test
  void aRecordThatContainsItselfIsRefused() {
    record Tree(List<Tree> children) {}

    assertThatIllegalArgumentException()
        .isThrownBy(() -> RecordSchema.coder(Tree.class))
        .withMessageContainingAll("Tree.children[]", "cannot contain itself");
  }

  @Test
  void aTypeVariableAndAPlainClassAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new RecordSchema().schemaFor(TypeDescriptor.of(Box.class)))
        .withMessageContainingAll("Box.content", "Name its type arguments");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new RecordSchema().schemaFor(TypeDescriptor.of(File.class)))
        .withMessageContaining("java.io.File is not one");
  }

  private static <T> String hex(Coder<T> coder, T value) throws Exception {
    return HexFormat.of().formatHex(CoderUtils.encodeToByteArray(coder, value));
  }
}
