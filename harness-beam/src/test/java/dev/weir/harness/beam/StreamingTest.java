package dev.weir.harness.beam;

import static dev.weir.harness.beam.Io.IN;
import static dev.weir.harness.beam.Io.OUT;
import static dev.weir.harness.beam.Io.read;
import static dev.weir.harness.beam.Io.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.joda.time.Duration.standardMinutes;

import dev.weir.GenericType;
import dev.weir.IoIdentifier;
import dev.weir.harness.Pane;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.Timeline;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.state.StateSpec;
import org.apache.beam.sdk.state.StateSpecs;
import org.apache.beam.sdk.state.TimeDomain;
import org.apache.beam.sdk.state.Timer;
import org.apache.beam.sdk.state.TimerSpec;
import org.apache.beam.sdk.state.TimerSpecs;
import org.apache.beam.sdk.state.ValueState;
import org.apache.beam.sdk.transforms.Count;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.View;
import org.apache.beam.sdk.transforms.WithKeys;
import org.apache.beam.sdk.transforms.windowing.AfterProcessingTime;
import org.apache.beam.sdk.transforms.windowing.AfterWatermark;
import org.apache.beam.sdk.transforms.windowing.FixedWindows;
import org.apache.beam.sdk.transforms.windowing.Sessions;
import org.apache.beam.sdk.transforms.windowing.Window;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.apache.beam.sdk.values.PCollectionView;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@PipelineTest
class StreamingTest {
  private static final IoIdentifier<KV<String, Long>> COUNTS =
      IoIdentifier.of("counts", new GenericType<KV<String, Long>>() {});

  private static PipelineBuilder counting(Window<String> windows) {
    return p -> p.apply(read(IN)).apply(windows).apply(Count.perElement()).apply(write(COUNTS));
  }

  private static Window<String> minutes() {
    return Window.into(FixedWindows.of(standardMinutes(1)));
  }

  private static final PipelineBuilder COUNT_PER_MINUTE =
      counting(minutes().withAllowedLateness(standardMinutes(1)).accumulatingFiredPanes());

  private static Run onTimeLateAndTooLate(BeamHarness harness) {
    harness
        .stub(IN)
        .withTimeline(
            Timeline.<String>create()
                .at("12:00:10", "a")
                .advanceWatermarkTo("12:01")
                .at("12:00:20", "a")
                .advanceWatermarkTo("12:02")
                .at("12:00:30", "a", "a"));
    return harness.run(COUNT_PER_MINUTE);
  }

  @RepeatedTest(50)
  void aLateRowFiresALatePaneAndTooLateOnesAreDropped(BeamHarness harness) {
    Run run = onTimeLateAndTooLate(harness);

    assertThat(run.output(COUNTS))
        .inWindow("12:00", "12:01")
        .inPane(Pane.ON_TIME)
        .containsExactlyInAnyOrder(KV.of("a", 1L));
    assertThat(run.output(COUNTS)).inPane(Pane.LATE).containsExactlyInAnyOrder(KV.of("a", 2L));
    assertThat(run.droppedAsLate()).isEqualTo(2);
  }

  @Test
  void aTableMayStateWindowsAndPanes(BeamHarness harness) {
    Run run = onTimeLateAndTooLate(harness);

    assertThat(run.output(COUNTS))
        .matchesTable(
            """
            | @windowStart         | @windowEnd           | @pane   | key | value |
            | 1970-01-01T12:00:00Z | 1970-01-01T12:01:00Z | ON_TIME | a   | 1     |
            | 1970-01-01T12:00:00Z | 1970-01-01T12:01:00Z | LATE    | a   | 2     |
            """);
  }

  @Test
  void aWindowWithNoRowsFailsAndListsTheOthers(BeamHarness harness) {
    Run run = onTimeLateAndTooLate(harness);

    assertThatThrownBy(
            () ->
                assertThat(run.output(COUNTS))
                    .inWindow("13:00", "13:01")
                    .doesNotContain(KV.of("b", 1L)))
        .hasMessageContaining("[1970-01-01T12:00:00Z, 1970-01-01T12:01:00Z)");
  }

  @Test
  void processingTimeFiresAnEarlyPane(BeamHarness harness) {
    harness
        .stub(IN)
        .withTimeline(
            Timeline.<String>create()
                .at("12:00:10", "a")
                .advanceProcessingTime(Duration.ofMinutes(4))
                .at("12:00:20", "a")
                .advanceProcessingTime(Duration.ofMinutes(2))
                .at("12:00:30", "a"));
    var early = AfterProcessingTime.pastFirstElementInPane().plusDelayOf(standardMinutes(5));

    Run run =
        harness.run(
            counting(
                minutes()
                    .triggering(AfterWatermark.pastEndOfWindow().withEarlyFirings(early))
                    .withAllowedLateness(org.joda.time.Duration.ZERO)
                    .accumulatingFiredPanes()));

    assertThat(run.output(COUNTS)).inPane(Pane.EARLY).containsExactlyInAnyOrder(KV.of("a", 2L));
    assertThat(run.output(COUNTS)).inPane(Pane.FINAL).containsExactlyInAnyOrder(KV.of("a", 3L));
  }

  @Test
  void sessionsMerge(BeamHarness harness) {
    harness
        .stub(IN)
        .withTimeline(Timeline.<String>create().at("12:00", "a").at("12:04", "a").at("12:30", "a"));

    Run run = harness.run(counting(Window.into(Sessions.withGapDuration(standardMinutes(5)))));

    assertThat(run.output(COUNTS))
        .inWindow("12:00", "12:09")
        .containsExactlyInAnyOrder(KV.of("a", 2L));
    assertThat(run.output(COUNTS))
        .inWindow("12:30", "12:35")
        .containsExactlyInAnyOrder(KV.of("a", 1L));
  }

  @Test
  void aTimelineIsUnboundedAndRowsWithTimesAreNot(BeamHarness harness) {
    Instant noon = Instant.parse("2024-05-01T12:00:00.001Z");
    List<PCollection.IsBounded> seen = new ArrayList<>();
    PipelineBuilder job =
        pipeline -> {
          PCollection<String> rows = pipeline.apply(read(IN));
          seen.add(rows.isBounded());
          rows.apply(write(OUT));
        };
    harness.shake(0).stub(IN).withRowsAt(noon, "a");
    Run bounded = harness.run(job);
    harness.stub(IN).withTimeline(Timeline.<String>create().at(noon, "a"));
    Run stream = harness.run(job);

    assertThat(seen)
        .containsExactly(PCollection.IsBounded.BOUNDED, PCollection.IsBounded.UNBOUNDED);
    assertThat(bounded.output(OUT)).hasTimestamps(noon);
    assertThat(stream.output(OUT)).hasTimestamps(noon);
  }

  @Test
  void anEmptyTimelineEnds(BeamHarness harness) {
    harness.stub(IN).withTimeline(Timeline.create());

    assertThat(harness.run(COUNT_PER_MINUTE).output(COUNTS)).isEmpty();
  }

  private static final IoIdentifier<Integer> RATES = IoIdentifier.of("rates", Integer.class);
  private static final IoIdentifier<Integer> ORDERS = IoIdentifier.of("orders", Integer.class);
  private static final IoIdentifier<Integer> PRICES = IoIdentifier.of("prices", Integer.class);

  /** Prices each order at the last rate that arrived before it. */
  static class PriceOrders extends DoFn<KV<String, KV<String, Integer>>, Integer> {
    @StateId("rate")
    private final StateSpec<ValueState<Integer>> rateSpec = StateSpecs.value();

    @ProcessElement
    public void process(ProcessContext context, @StateId("rate") ValueState<Integer> rate) {
      KV<String, Integer> event = context.element().getValue();
      if (event.getKey().equals("rate")) {
        rate.write(event.getValue());
      } else {
        context.output(event.getValue() * Objects.requireNonNullElse(rate.read(), 0));
      }
    }
  }

  static void priceOrders(Pipeline pipeline) {
    PCollectionList.of(pipeline.apply(read(RATES)).apply("Tag rates", WithKeys.of("rate")))
        .and(pipeline.apply(read(ORDERS)).apply("Tag orders", WithKeys.of("order")))
        .apply(Flatten.pCollections())
        .apply(WithKeys.of("EUR"))
        .apply(ParDo.of(new PriceOrders()))
        .apply(write(PRICES));
  }

  @RepeatedTest(50)
  void aSharedScriptFixesTheOrderAcrossInputs(BeamHarness harness) {
    harness
        .script()
        .then(RATES, Timeline.<Integer>create().at("12:00", 2))
        .then(ORDERS, Timeline.<Integer>create().at("12:01", 10))
        .then(RATES, Timeline.<Integer>create().at("12:02", 3))
        .then(ORDERS, Timeline.<Integer>create().at("12:03", 100));

    Run run = harness.run(StreamingTest::priceOrders);

    assertThat(run.output(PRICES)).containsExactlyInAnyOrder(20, 300);
  }

  @Test
  void eachInputHasItsOwnWatermark(BeamHarness harness) {
    IoIdentifier<String> slow = IoIdentifier.of("slow", String.class);
    harness
        .script()
        .then(IN, Timeline.<String>create().advanceWatermarkTo("13:00"))
        .then(slow, Timeline.<String>create().at("12:00", "a"));

    Run run =
        harness.run(
            p ->
                PCollectionList.of(p.apply(read(IN)))
                    .and(p.apply(read(slow)))
                    .apply(Flatten.pCollections())
                    .apply(minutes())
                    .apply(Count.perElement())
                    .apply(write(COUNTS)));

    assertThat(run.output(COUNTS)).inPane(Pane.ON_TIME).hasSize(1);
    assertThat(run.droppedAsLate()).isZero();
  }

  /** Says "quiet" a minute after a key's last row. */
  static class Silence extends DoFn<KV<String, String>, String> {
    @TimerId("quiet")
    private final TimerSpec timerSpec;

    Silence(TimeDomain domain) {
      timerSpec = TimerSpecs.timer(domain);
    }

    @ProcessElement
    public void process(@TimerId("quiet") Timer timer) {
      timer.offset(standardMinutes(1)).setRelative();
    }

    @OnTimer("quiet")
    public void onQuiet(OutputReceiver<String> out) {
      out.output("quiet");
    }
  }

  private static PipelineBuilder silence(TimeDomain domain) {
    return p ->
        p.apply(read(IN))
            .apply(WithKeys.of("k"))
            .apply(ParDo.of(new Silence(domain)))
            .apply(write(OUT));
  }

  @Test
  void eventTimeTimersFireAsTheWatermarkPasses(BeamHarness harness) {
    harness
        .stub(IN)
        .withTimeline(
            Timeline.<String>create()
                .advanceWatermarkTo("12:00")
                .at("12:00", "a")
                .advanceWatermarkTo("12:05")
                .at("12:05", "b"));

    assertThat(harness.run(silence(TimeDomain.EVENT_TIME)).output(OUT))
        .hasTimestamps(
            Instant.parse("1970-01-01T12:01:00Z"), Instant.parse("1970-01-01T12:06:00Z"));
  }

  @Test
  @Timeout(30)
  void aProcessingTimeTimerFiresOnlyWhenTheTimelineMovesTheClock(BeamHarness harness) {
    harness
        .stub(IN)
        .withTimeline(
            Timeline.<String>create()
                .at("12:00", "a")
                .advanceProcessingTime(Duration.ofMinutes(2))
                .at("12:05", "b"));

    assertThat(harness.run(silence(TimeDomain.PROCESSING_TIME)).output(OUT)).hasSize(1);
  }

  @Test
  void aBoundedSideInputIsThereBeforeTheStreamStarts(BeamHarness harness) {
    harness.stub(RATES).with(2);
    harness.stub(ORDERS).withTimeline(Timeline.<Integer>create().at("12:00", 10));

    Run run =
        harness.run(
            pipeline -> {
              PCollectionView<Integer> rate = pipeline.apply(read(RATES)).apply(View.asSingleton());
              pipeline
                  .apply(read(ORDERS))
                  .apply(ParDo.of(new Times()).withSideInput("rate", rate))
                  .apply(write(PRICES));
            });

    assertThat(run.output(PRICES)).containsExactlyInAnyOrder(20);
  }

  @Test
  void aRowWaitsForItsWindowOfAStreamingSideInput(BeamHarness harness) {
    harness
        .script()
        .then(ORDERS, Timeline.<Integer>create().at("12:00", 10).at("12:01", 100))
        .then(RATES, Timeline.<Integer>create().at("12:00", 2).at("12:01", 3));
    Window<Integer> minutes = Window.into(FixedWindows.of(standardMinutes(1)));

    Run run =
        harness.run(
            pipeline -> {
              PCollectionView<Integer> rate =
                  pipeline.apply(read(RATES)).apply("Rates", minutes).apply(View.asSingleton());
              pipeline
                  .apply(read(ORDERS))
                  .apply("Orders", minutes)
                  .apply(ParDo.of(new Times()).withSideInput("rate", rate))
                  .apply(write(PRICES));
            });

    assertThat(run.output(PRICES)).containsExactlyInAnyOrder(20, 300);
  }

  static class Times extends DoFn<Integer, Integer> {
    @ProcessElement
    public void process(
        @Element Integer order, @SideInput("rate") Integer rate, OutputReceiver<Integer> out) {
      out.output(order * rate);
    }
  }
}
