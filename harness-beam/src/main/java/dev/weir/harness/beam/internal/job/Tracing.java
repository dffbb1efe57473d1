package dev.weir.harness.beam.internal.job;

import dev.weir.harness.beam.internal.graph.Step;
import dev.weir.harness.beam.internal.graph.Steps;
import dev.weir.harness.internal.run.JobGraph;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.beam.sdk.coders.VoidCoder;
import org.apache.beam.sdk.values.PCollection;

/** A pipeline's named steps as a graph, with the rows between them if they are counted. */
final class Tracing {
  private record Flow(Step from, Step to, PCollection<?> rows) {}

  private final Steps steps;
  private final Map<PCollection<?>, AtomicLong> counts = new HashMap<>();

  Tracing(Steps steps) {
    this.steps = steps;
  }

  /** Adds a counting step to each collection that goes from one named step to another. */
  void countRows(Links links, Collection<Step> removed) {
    for (Flow flow : flows()) {
      boolean gone =
          removed.stream().anyMatch(step -> flow.from().isWithin(step) && flow.to().isWithin(step));
      if (!gone && !counts.containsKey(flow.rows())) {
        AtomicLong count = new AtomicLong();
        counts.put(flow.rows(), count);
        LinkedFn.apply(
            flow.rows(),
            "Weir count " + counts.size(),
            links,
            VoidCoder.of(),
            context -> count.incrementAndGet());
      }
    }
  }

  /** Adds the steps and edges, with {@code prefix} before each id. */
  void addTo(String prefix, List<JobGraph.Node> nodes, List<JobGraph.Edge> edges) {
    steps.leaves().forEach(step -> nodes.add(new JobGraph.Node(prefix + step.name(), step.name())));
    for (Flow flow : flows()) {
      AtomicLong count = counts.get(flow.rows());
      edges.add(
          new JobGraph.Edge(
              prefix + flow.from().name(),
              prefix + flow.to().name(),
              count == null ? OptionalLong.empty() : OptionalLong.of(count.get())));
    }
  }

  private Set<Flow> flows() {
    List<Step> leaves = steps.leaves();
    Set<Flow> flows = new LinkedHashSet<>();
    for (Step leaf : leaves) {
      for (Step part : steps.all()) {
        if (part.isWithin(leaf)) {
          for (PCollection<?> rows : part.node().getInputs().values()) {
            steps
                .producer(rows, leaves)
                .filter(from -> !from.equals(leaf))
                .ifPresent(from -> flows.add(new Flow(from, leaf, rows)));
          }
        }
      }
    }
    return flows;
  }
}
