package dev.weir.harness.beam;

import static org.apache.beam.sdk.values.TypeDescriptors.integers;
import static org.apache.beam.sdk.values.TypeDescriptors.kvs;
import static org.apache.beam.sdk.values.TypeDescriptors.strings;

import dev.weir.beam.RecordSchema;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.StreamSupport;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.apache.beam.sdk.schemas.transforms.Convert;
import org.apache.beam.sdk.schemas.transforms.Group;
import org.apache.beam.sdk.schemas.transforms.Select;
import org.apache.beam.sdk.state.TimeDomain;
import org.apache.beam.sdk.state.Timer;
import org.apache.beam.sdk.state.TimerSpec;
import org.apache.beam.sdk.state.TimerSpecs;
import org.apache.beam.sdk.transforms.Count;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.Reshuffle;
import org.apache.beam.sdk.transforms.Sum;
import org.apache.beam.sdk.transforms.View;
import org.apache.beam.sdk.transforms.Wait;
import org.apache.beam.sdk.transforms.join.CoGroupByKey;
import org.apache.beam.sdk.transforms.join.KeyedPCollectionTuple;
import org.apache.beam.sdk.transforms.windowing.FixedWindows;
import org.apache.beam.sdk.transforms.windowing.Sessions;
import org.apache.beam.sdk.transforms.windowing.Window;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.joda.time.Duration;
import org.joda.time.Instant;

/** Correct jobs on words, each of which uses another part of the runner. */
enum OrdinaryJobs {
  CO_GROUP(
      words ->
          KeyedPCollectionTuple.of("all", lengths(words))
              .and("sum", lengths(words, "Again").apply(Sum.integersPerKey()))
              .apply(CoGroupByKey.create())
              .apply(
                  Io.toText(
                      group ->
                          sorted(group.getValue().getAll("all"))
                              + " of "
                              + group.getValue().getOnly("sum")))),
  SIDE_INPUT(
      words ->
          words.apply(
              ParDo.of(new LookUp())
                  .withSideInput(
                      "sums", lengths(words).apply(Sum.integersPerKey()).apply(View.asMap())))),
  RESHUFFLE_AND_WAIT(words -> words.apply(Reshuffle.viaRandomKey()).apply(Wait.on(lengths(words)))),
  SESSIONS(
      words ->
          lengths(words)
              .apply("Sessions", Window.into(Sessions.withGapDuration(Duration.millis(2))))
              .apply(Sum.integersPerKey())),
  HOT_KEYS(words -> lengths(words).apply(Sum.<String>integersPerKey().withHotKeyFanout(3))),
  LOOPING_TIMER(words -> lengths(words).apply(ParDo.of(new TickThrice()))),
  SCHEMA_TRANSFORMS(
      words ->
          words
              .apply(
                  MapElements.into(TypeDescriptor.of(Price.class))
                      .via(word -> new Price(word.substring(0, 1), word.length() / 2.0)))
              .apply(
                  Group.<Price>byFieldNames("item").aggregateField("cost", Sum.ofDoubles(), "sum"))
              .apply(Select.fieldNames("key.item", "value.sum"))
              .apply(Convert.to(Total.class))),
  GENERIC_RECORD_AS_A_KEY(
      words ->
          words
              .apply(ParDo.of(new Boxing<String>()))
              .setCoder(RecordSchema.coder(new TypeDescriptor<Box<String>>() {}))
              .apply(Count.perElement()));

  @DefaultSchema(RecordSchema.class)
  record Price(String item, double cost) {}

  @DefaultSchema(RecordSchema.Native.class)
  record Total(String item, double sum) {}

  @DefaultSchema(RecordSchema.class)
  record Box<T>(T content) {}

  private final Function<PCollection<String>, PCollection<?>> steps;

  OrdinaryJobs(Function<PCollection<String>, PCollection<?>> steps) {
    this.steps = steps;
  }

  PCollection<String> applyTo(PCollection<String> words) {
    Window<String> hours =
        Window.<String>into(FixedWindows.of(Duration.standardHours(1)))
            .withAllowedLateness(Duration.ZERO)
            .discardingFiredPanes();
    return asText(steps.apply(words.apply("Hours", hours)));
  }

  private static <T> PCollection<String> asText(PCollection<T> rows) {
    return rows.apply("As text", Io.<T>toText(Object::toString));
  }

  private static PCollection<KV<String, Integer>> lengths(PCollection<String> words) {
    return lengths(words, "Lengths");
  }

  private static PCollection<KV<String, Integer>> lengths(PCollection<String> words, String name) {
    return words.apply(
        name,
        MapElements.into(kvs(strings(), integers()))
            .via(word -> KV.of(word.substring(0, 1), word.length())));
  }

  private static List<Object> sorted(Iterable<Object> values) {
    return StreamSupport.stream(values.spliterator(), false).sorted().toList();
  }

  static class LookUp extends DoFn<String, String> {
    @ProcessElement
    public void process(ProcessContext context, @SideInput("sums") Map<String, Integer> sums) {
      context.output(context.element() + sums.get(context.element().substring(0, 1)));
    }
  }

  static class TickThrice extends DoFn<KV<String, Integer>, Long> {
    @TimerId("tick")
    private final TimerSpec tickSpec = TimerSpecs.timer(TimeDomain.EVENT_TIME);

    @ProcessElement
    public void process(@TimerId("tick") Timer tick) {
      tick.set(new Instant(100));
    }

    @OnTimer("tick")
    public void onTick(OnTimerContext context, @TimerId("tick") Timer tick) {
      long now = context.fireTimestamp().getMillis();
      context.output(now);
      if (now < 300) {
        tick.set(new Instant(now + 100));
      }
    }
  }

  static class Boxing<T> extends DoFn<T, Box<T>> {
    @ProcessElement
    public void process(ProcessContext context) {
      context.output(new Box<>(context.element()));
    }
  }
}
