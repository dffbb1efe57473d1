package dev.weir.harness.beam;

import static dev.weir.harness.beam.RowTypesTest.copy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.IoIdentifier;
import dev.weir.beam.RecordSchema;
import dev.weir.harness.Captured;
import dev.weir.harness.PipelineTest;
import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.beam.sdk.extensions.avro.coders.AvroCoder;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.apache.parquet.avro.AvroParquetWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@PipelineTest
class AvroTest {
  private static final Schema ORDER =
      new Schema.Parser()
          .parse(
              """
              {"type": "record", "name": "Order", "fields": [
                {"name": "item", "type": "string"},
                {"name": "note", "type": ["null", "string"], "default": null},
                {"name": "size", "type": {"type": "enum", "name": "Size", "symbols": ["S", "L"]}},
                {"name": "time", "type": {"type": "long", "logicalType": "timestamp-millis"}},
                {"name": "price",
                 "type": {"type": "bytes", "logicalType": "decimal", "precision": 6, "scale": 2}}
              ]}""");
  private static final GenericRecord TEA =
      new GenericRecordBuilder(ORDER)
          .set("item", "tea")
          .set("size", new GenericData.EnumSymbol(ORDER.getField("size").schema(), "L"))
          .set("time", 1000L)
          .set("price", ByteBuffer.wrap(new byte[] {0, (byte) 150}))
          .build();
  private static final String TABLE =
      """
      | item | note | size | time                 | price |
      | tea  |      | L    | 1970-01-01T00:00:01Z | 1.50  |
      """;
  private static final IoIdentifier<GenericRecord> ORDERS =
      IoIdentifier.of("orders", GenericRecord.class);

  record Item(String name) {}

  @DefaultSchema(RecordSchema.class)
  record Sale(Item item, Instant time, BigDecimal price) {}

  @Test
  void genericRecordsComeFromATable(BeamHarness harness) {
    harness.stub(ORDERS).withTable(TABLE);

    Captured<GenericRecord> output = copy(harness, ORDERS, AvroCoder.of(ORDER));

    assertThat(output).containsExactlyInAnyOrder(TEA).matchesTable(TABLE);
    assertThat(output.values()).containsExactly(TEA);
    assertThatThrownBy(() -> assertThat(output).matchesTable(TABLE.replace("1.50", "1.51")))
        .hasMessageContainingAll("price", "1.51", "1.50");
  }

  @Test
  void aValueIsNeverRoundedToFit(BeamHarness harness) {
    harness.stub(ORDERS).withTable(TABLE.replace("1.50", "1.505"));
    assertThatThrownBy(() -> copy(harness, ORDERS, AvroCoder.of(ORDER)))
        .hasMessageContaining("1.505 does not fit");

    harness.stub(ORDERS).withTable(TABLE.replace("01Z", "01.0000001Z"));
    assertThatThrownBy(() -> copy(harness, ORDERS, AvroCoder.of(ORDER)))
        .hasMessageContaining("is finer than");
  }

  @Test
  void unionsAndRecordsInsideThemselvesWork(BeamHarness harness, @TempDir Path folder)
      throws Exception {
    Schema node =
        new Schema.Parser()
            .parse(
                """
                {"type": "record", "name": "Node", "fields": [
                  {"name": "label", "type": ["long", "string"]},
                  {"name": "next", "type": ["null", "Node"], "default": null}]}""");
    Path file =
        Files.writeString(
            folder.resolve("nodes.jsonl"), "{\"label\": 1, \"next\": {\"label\": \"end\"}}\n");
    harness.stub(ORDERS).withFixture(file);
    GenericRecord end = new GenericRecordBuilder(node).set("label", "end").build();

    assertThat(copy(harness, ORDERS, AvroCoder.of(node)).values())
        .containsExactly(new GenericRecordBuilder(node).set("label", 1L).set("next", end).build());
  }

  /** What Avro's compiler generates, cut down. */
  public static class User extends SpecificRecordBase {
    private CharSequence name;

    public static Schema SCHEMA$ =
        new Schema.Parser()
            .parse(
                """
                {"type": "record", "name": "User", "namespace": "dev.weir.harness.beam.AvroTest$",
                 "fields": [{"name": "name", "type": "string"}]}""");

    @Override
    public Schema getSchema() {
      return SCHEMA$;
    }

    @Override
    public Object get(int field) {
      return name;
    }

    @Override
    public void put(int field, Object value) {
      name = (CharSequence) value;
    }
  }

  @Test
  void generatedRecordsComeFromATable(BeamHarness harness) {
    IoIdentifier<User> users = IoIdentifier.of("users", User.class);
    harness.stub(users).withTable("| name |\n| ann |");

    Captured<User> output = copy(harness, users, AvroCoder.specific(User.class));

    assertThat(output).matchesTable("| name |\n| ann |");
    assertThat(output.values().get(0).name).hasToString("ann");
  }

  @ParameterizedTest
  @ValueSource(strings = {"orders.avro", "orders.parquet"})
  void aFileStubsRecordsOfAnyKind(String name, BeamHarness harness, @TempDir Path folder)
      throws Exception {
    Path file = write(folder.resolve(name));
    IoIdentifier<Sale> sales = IoIdentifier.of("sales", Sale.class);

    harness.stub(ORDERS).withFixture(file);
    Captured<GenericRecord> generic = copy(harness, ORDERS, AvroCoder.of(ORDER));
    harness.stub(sales).withFixture(file);
    Captured<Sale> typed = copy(harness, sales, null);

    assertThat(generic).containsExactlyInAnyOrder(TEA);
    assertThat(typed)
        .containsExactlyInAnyOrder(
            new Sale(new Item("tea"), Instant.ofEpochSecond(1), new BigDecimal("1.50")));
  }

  @Test
  void aFileThatLacksAFieldOrIsBrokenIsRefused(BeamHarness harness, @TempDir Path folder)
      throws Exception {
    record Invoice(String item, String customer) implements Serializable {}
    IoIdentifier<Invoice> invoices = IoIdentifier.of("invoices", Invoice.class);

    harness.stub(invoices).withFixture(write(folder.resolve("orders.avro")));
    assertThatThrownBy(() -> copy(harness, invoices, null))
        .hasMessageContainingAll("orders.avro", "no field \"customer\"");

    harness.stub(invoices).withFixture(Files.writeString(folder.resolve("text.avro"), "not avro"));
    assertThatThrownBy(() -> copy(harness, invoices, null))
        .hasMessageContainingAll("text.avro", "Not an Avro data file");
  }

  private static Path write(Path file) throws IOException {
    if (file.toString().endsWith(".avro")) {
      try (DataFileWriter<GenericRecord> writer =
          new DataFileWriter<>(new GenericDatumWriter<>())) {
        writer.create(ORDER, file.toFile()).append(TEA);
      }
    } else {
      try (ParquetWriter<GenericRecord> writer =
          AvroParquetWriter.<GenericRecord>builder(new LocalOutputFile(file))
              .withSchema(ORDER)
              .build()) {
        writer.write(TEA);
      }
    }
    return file;
  }
}
