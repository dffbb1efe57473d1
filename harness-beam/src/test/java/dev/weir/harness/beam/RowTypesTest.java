package dev.weir.harness.beam;

import static dev.weir.harness.beam.Io.read;
import static dev.weir.harness.beam.Io.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.api.services.bigquery.model.TableRow;
import dev.weir.GenericType;
import dev.weir.IoIdentifier;
import dev.weir.beam.BeamIo;
import dev.weir.beam.RecordSchema;
import dev.weir.harness.Captured;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Map;
import org.apache.beam.sdk.coders.AtomicCoder;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.RowCoder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.schemas.JavaBeanSchema;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.apache.beam.sdk.schemas.logicaltypes.EnumerationType;
import org.apache.beam.sdk.schemas.logicaltypes.SqlTypes;
import org.apache.beam.sdk.transforms.Count;
import org.apache.beam.sdk.transforms.Distinct;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.Row;
import org.joda.time.DateTime;
import org.joda.time.DateTimeZone;
import org.junit.jupiter.api.Test;

@PipelineTest
class RowTypesTest {
  static <T> Captured<T> copy(BeamHarness harness, IoIdentifier<T> id, Coder<T> coder) {
    BeamIo.Read<T> source = coder == null ? read(id) : read(id).withCoder(coder);
    return harness.run(p -> p.apply(source).apply(write(id))).output(id);
  }

  @DefaultSchema(RecordSchema.class)
  record Reading(String sensor, double value, Instant time, Map<String, Integer> tags) {}

  @Test
  void aRecordIsAKeyAndKeepsItsNanoseconds(BeamHarness harness) {
    IoIdentifier<Reading> readings = IoIdentifier.of("readings", Reading.class);
    IoIdentifier<KV<Reading, Long>> counts =
        IoIdentifier.of("counts", new GenericType<KV<Reading, Long>>() {});
    Reading reading = new Reading("s", 0.1, Instant.ofEpochSecond(1, 1), Map.of("a", 1, "b", 2));
    harness.stub(readings).with(reading, reading);

    Run run =
        harness.run(p -> p.apply(read(readings)).apply(Count.perElement()).apply(write(counts)));

    assertThat(run.output(counts)).containsExactlyInAnyOrder(KV.of(reading, 2L));
  }

  @DefaultSchema(RecordSchema.class)
  record Digest(byte[] bytes) {}

  @Test
  void aRecordThatHoldsBytesIsAKey(BeamHarness harness) {
    IoIdentifier<Digest> digests = IoIdentifier.of("digests", Digest.class);
    harness.stub(digests).with(new Digest(new byte[] {1}), new Digest(new byte[] {1}));

    Run run =
        harness.run(p -> p.apply(read(digests)).apply(Distinct.create()).apply(write(digests)));

    assertThat(run.output(digests)).containsExactlyInAnyOrder(new Digest(new byte[] {1}));
  }

  @Test
  void keyValuePairsComeFromATable(BeamHarness harness) {
    IoIdentifier<KV<String, Long>> pairs =
        IoIdentifier.of("pairs", new GenericType<KV<String, Long>>() {});
    harness.stub(pairs).withTable("| key | value |\n| a | 1 |");

    assertThat(copy(harness, pairs, null).values()).containsExactly(KV.of("a", 1L));
  }

  private static final EnumerationType SIZES = EnumerationType.create("S", "L");
  private static final Schema SALE =
      Schema.builder()
          .addStringField("item")
          .addNullableInt32Field("count")
          .addDateTimeField("time")
          .addLogicalTypeField("day", SqlTypes.DATE)
          .addLogicalTypeField("size", SIZES)
          .build();
  private static final IoIdentifier<Row> ROWS = IoIdentifier.of("rows", Row.class);
  private static final String SALES =
      """
      | item | count | time                 | day        | size |
      | tea  |       | 2020-01-01T00:00:00Z | 2020-01-02 | L    |
      """;

  @Test
  void beamRowsTakeTheirSchemaFromTheCoderThatTheJobSets(BeamHarness harness) {
    harness.stub(ROWS).withTable(SALES);
    DateTime time = new DateTime(2020, 1, 1, 0, 0, DateTimeZone.UTC);

    Run run = harness.run(p -> p.apply(read(ROWS)).setRowSchema(SALE).apply(write(ROWS)));

    assertThat(run.output(ROWS)).matchesTable(SALES);
    assertThat(run.output(ROWS).values())
        .containsExactly(
            Row.withSchema(SALE)
                .addValues("tea", null, time, LocalDate.of(2020, 1, 2), SIZES.valueOf("L"))
                .build());
    assertThatThrownBy(
            () -> assertThat(run.output(ROWS)).matchesTable(SALES.replace("| L ", "| S ")))
        .hasMessageContainingAll("size", "expected S", "but was L");
  }

  @Test
  void aCellThatTheSchemaCannotHoldIsRefused(BeamHarness harness) {
    harness.stub(ROWS).withTable(SALES.replace("00Z", "00.0000001Z"));

    assertThatThrownBy(() -> copy(harness, ROWS, RowCoder.of(SALE)))
        .hasMessageContainingAll("time", "finer than the milliseconds");
  }

  @Test
  void tableRowsComeFromATable(BeamHarness harness) {
    IoIdentifier<TableRow> rows = IoIdentifier.of("rows", TableRow.class);
    harness.stub(rows).withTable("| name | city |\n| ann | Oslo |");

    assertThat(copy(harness, rows, null))
        .containsExactlyInAnyOrder(new TableRow().set("city", "Oslo").set("name", "ann"))
        .matchesTable("| name | city |\n| ann | Oslo |");
  }

  @DefaultSchema(JavaBeanSchema.class)
  public static class Bean {
    private String name;

    public String getName() {
      return name;
    }

    public void setName(String name) {
      this.name = name;
    }
  }

  @Test
  void capturedBeansAreCopies(BeamHarness harness) {
    IoIdentifier<Bean> beans = IoIdentifier.of("beans", Bean.class);
    Bean bean = new Bean();
    bean.setName("ann");
    harness.stub(beans).with(bean);

    Captured<Bean> output = copy(harness, beans, null);
    bean.setName("changed");

    assertThat(output).matchesTable("| name |\n| ann |");
  }

  static final class Token {
    final String text;

    Token(String text) {
      this.text = text;
    }
  }

  static class TokenCoder extends AtomicCoder<Token> {
    @Override
    public void encode(Token token, OutputStream out) throws IOException {
      StringUtf8Coder.of().encode(token.text, out);
    }

    @Override
    public Token decode(InputStream in) throws IOException {
      return new Token(StringUtf8Coder.of().decode(in));
    }
  }

  @Test
  void theHarnessLendsNoCoder(BeamHarness harness) {
    IoIdentifier<Token> tokens = IoIdentifier.of("tokens", Token.class);
    harness.stub(tokens).with(new Token("a"));

    assertThatThrownBy(() -> copy(harness, tokens, null))
        .hasMessageContaining("BeamIo.read(id, source).withCoder(coder)");
    assertThat(copy(harness, tokens, new TokenCoder())).containsExactlyInAnyOrder(new Token("a"));
  }

  @Test
  void aRecordWithNoCoderIsToldOfRecordSchema(BeamHarness harness) {
    record Bare(String name) {}
    IoIdentifier<Bare> bare = IoIdentifier.of("bare", Bare.class);
    harness.stub(bare).with(new Bare("a"));

    assertThatThrownBy(() -> harness.run(p -> p.apply(Io.read(bare)).apply(Io.write(bare))))
        .hasMessageContaining("annotate the record with @DefaultSchema(RecordSchema.class)");
  }

  @Test
  void jodaValuesAreReadAndComparedAsJavaTime(BeamHarness harness) {
    record Times(
        org.joda.time.Instant instant,
        org.joda.time.Duration span,
        org.joda.time.LocalDate date,
        org.joda.time.LocalTime time,
        org.joda.time.LocalDateTime both)
        implements Serializable {}
    IoIdentifier<Times> times = IoIdentifier.of("times", Times.class);
    String table =
        """
        | instant              | span | date       | time     | both                |
        | 1970-01-01T00:00:01Z | PT2S | 2020-03-29 | 02:30:00 | 2020-03-29T02:30:00 |
        """;
    harness.stub(times).withTable(table);

    Captured<Times> output = copy(harness, times, null);

    assertThat(output).matchesTable(table);
    assertThat(output.values())
        .containsExactly(
            new Times(
                new org.joda.time.Instant(1000),
                org.joda.time.Duration.standardSeconds(2),
                new org.joda.time.LocalDate(2020, 3, 29),
                new org.joda.time.LocalTime(2, 30),
                new org.joda.time.LocalDateTime(2020, 3, 29, 2, 30)));
  }
}
