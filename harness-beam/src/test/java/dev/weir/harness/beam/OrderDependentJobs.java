package dev.weir.harness.beam;

import dev.weir.IoIdentifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.StreamSupport;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.state.StateSpec;
import org.apache.beam.sdk.state.StateSpecs;
import org.apache.beam.sdk.state.ValueState;
import org.apache.beam.sdk.transforms.Combine;
import org.apache.beam.sdk.transforms.Distinct;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.Filter;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.Mean;
import org.apache.beam.sdk.transforms.Min;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.transforms.View;
import org.apache.beam.sdk.transforms.WithKeys;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.apache.beam.sdk.values.PCollectionView;

/** Jobs whose result a cluster may change, each beside its corrected twin. */
enum OrderDependentJobs {
  /** Not associative: the mean of the bundles' means. */
  MEAN_OF_MEANS(
      rows -> rows.apply(Combine.globally(new MeanOfMeans())).apply(Io.toText(value -> "" + value)),
      rows -> rows.apply(Mean.globally()).apply(Io.toText(value -> "" + value))),

  /** Not commutative: digits joined in the order in which they come. */
  JOINED_IN_ARRIVAL_ORDER(
      rows -> digits(rows).apply(Combine.globally(OrderDependentJobs::joined)),
      rows -> digits(rows).apply(Combine.globally(OrderDependentJobs::joinedSorted))),

  FIRST_OF_A_GROUP(
      rows -> grouped(rows).apply(Io.toText(group -> "" + group.getValue().iterator().next())),
      rows -> grouped(rows).apply(Io.toText(group -> "" + smallest(group.getValue())))),

  /** Shuffling each input cannot show this one, as each has a single row. */
  GROUP_IN_THE_ORDER_OF_ITS_INPUTS(
      rows -> bothSides(rows).apply(Io.toText(group -> String.join("", group.getValue()))),
      rows -> bothSides(rows).apply(Io.toText(group -> joinedSorted(group.getValue())))),

  ROW_NUMBERS_FROM_A_FIELD(
      rows -> rows.apply(ParDo.of(new NumberRows())),
      rows -> grouped(rows).apply(ParDo.of(new NumberSortedRows()))),

  DUPLICATES_REMEMBERED_IN_A_FIELD(
      rows -> digits(rows.apply(ParDo.of(new DropSeen()))),
      rows -> digits(rows.apply(Distinct.create()))),

  FIRST_OF_A_SIDE_INPUT(
      rows -> fromList(rows, list -> list.get(0)), rows -> fromList(rows, Collections::min)),

  FIRST_TO_REACH_THE_STATE(
      rows -> rows.apply(WithKeys.of("k")).apply(ParDo.of(new FirstPerKey())),
      rows -> digits(rows.apply(Min.integersGlobally())));

  static final IoIdentifier<Integer> NUMBERS = IoIdentifier.of("numbers", Integer.class);

  private final Function<PCollection<Integer>, PCollection<String>> flawed;
  private final Function<PCollection<Integer>, PCollection<String>> corrected;

  OrderDependentJobs(
      Function<PCollection<Integer>, PCollection<String>> flawed,
      Function<PCollection<Integer>, PCollection<String>> corrected) {
    this.flawed = flawed;
    this.corrected = corrected;
  }

  void flawed(Pipeline pipeline) {
    flawed.apply(pipeline.apply(Io.read(NUMBERS))).apply(Io.write(Io.OUT));
  }

  void corrected(Pipeline pipeline) {
    corrected.apply(pipeline.apply(Io.read(NUMBERS))).apply(Io.write(Io.OUT));
  }

  private static PCollection<String> digits(PCollection<Integer> rows) {
    return rows.apply(Io.toText(value -> "" + value));
  }

  private static PCollection<KV<String, Iterable<Integer>>> grouped(PCollection<Integer> rows) {
    return rows.apply(WithKeys.of("k")).apply(GroupByKey.create());
  }

  private static PCollection<KV<String, Iterable<String>>> bothSides(PCollection<Integer> rows) {
    PCollection<Integer> one = rows.apply(Filter.equal(9));
    return PCollectionList.of(one.apply("Left", Io.toText(row -> "L")))
        .and(one.apply("Right", Io.toText(row -> "R")))
        .apply(Flatten.pCollections())
        .apply(WithKeys.of("k"))
        .apply(GroupByKey.create());
  }

  private static PCollection<String> fromList(
      PCollection<Integer> rows, SerializableFunction<List<Integer>, Integer> pick) {
    PCollectionView<List<Integer>> all = rows.apply(View.asList());
    return rows.apply(ParDo.of(new Pick(pick)).withSideInput("all", all));
  }

  private static String joined(Iterable<String> parts) {
    return String.join("", parts);
  }

  private static String joinedSorted(Iterable<String> parts) {
    char[] letters = joined(parts).toCharArray();
    Arrays.sort(letters);
    return new String(letters);
  }

  private static int smallest(Iterable<Integer> values) {
    return StreamSupport.stream(values.spliterator(), false).min(Integer::compare).orElseThrow();
  }

  static class MeanOfMeans extends Combine.CombineFn<Integer, List<Double>, Double> {
    @Override
    public List<Double> createAccumulator() {
      return new ArrayList<>();
    }

    @Override
    public List<Double> addInput(List<Double> values, Integer value) {
      values.add(value.doubleValue());
      return values;
    }

    @Override
    public List<Double> mergeAccumulators(Iterable<List<Double>> all) {
      List<Double> means = new ArrayList<>();
      for (List<Double> values : all) {
        if (!values.isEmpty()) {
          means.add(extractOutput(values));
        }
      }
      return means;
    }

    @Override
    public Double extractOutput(List<Double> values) {
      return values.stream().mapToDouble(value -> value).average().orElse(0);
    }
  }

  static class NumberRows extends DoFn<Integer, String> {
    private int number;

    @ProcessElement
    public void process(ProcessContext context) {
      context.output(++number + ":" + context.element());
    }
  }

  static class NumberSortedRows extends DoFn<KV<String, Iterable<Integer>>, String> {
    @ProcessElement
    public void process(ProcessContext context) {
      List<Integer> sorted =
          StreamSupport.stream(context.element().getValue().spliterator(), false).sorted().toList();
      for (int i = 0; i < sorted.size(); i++) {
        context.output((i + 1) + ":" + sorted.get(i));
      }
    }
  }

  static class DropSeen extends DoFn<Integer, Integer> {
    private final Set<Integer> seen = new HashSet<>();

    @ProcessElement
    public void process(ProcessContext context) {
      if (seen.add(context.element())) {
        context.output(context.element());
      }
    }
  }

  static class Pick extends DoFn<Integer, String> {
    private final SerializableFunction<List<Integer>, Integer> pick;

    Pick(SerializableFunction<List<Integer>, Integer> pick) {
      this.pick = pick;
    }

    @ProcessElement
    public void process(@SideInput("all") List<Integer> all, OutputReceiver<String> out) {
      out.output(pick.apply(all).toString());
    }
  }

  static class FirstPerKey extends DoFn<KV<String, Integer>, String> {
    @StateId("seen")
    private final StateSpec<ValueState<Boolean>> seenSpec = StateSpecs.value();

    @ProcessElement
    public void process(ProcessContext context, @StateId("seen") ValueState<Boolean> seen) {
      if (seen.read() == null) {
        seen.write(true);
        context.output(context.element().getValue().toString());
      }
    }
  }
}
