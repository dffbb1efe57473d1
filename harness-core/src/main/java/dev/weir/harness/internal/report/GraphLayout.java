package dev.weir.harness.internal.report;

import dev.weir.harness.internal.run.JobGraph;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Places a graph's steps in layers from the top down. A long edge gets a lane in each layer. */
final class GraphLayout {
  private static final int GAP = 28;

  /** A step's box, or a lane if there is no step. */
  static final class Slot {
    final JobGraph.@Nullable Node node;
    final int layer;
    final int width;
    final List<Slot> above = new ArrayList<>();
    int middle;

    private Slot(JobGraph.@Nullable Node node, int layer, int width) {
      this.node = node;
      this.layer = layer;
      this.width = width;
    }

    private double pull() {
      return above.stream().mapToInt(slot -> slot.middle).average().orElse(0);
    }
  }

  /** An edge and the slots that it passes, both ends included. */
  record Route(JobGraph.Edge edge, List<Slot> slots) {}

  final List<List<Slot>> layers = new ArrayList<>();
  final Map<String, Slot> steps = new LinkedHashMap<>();
  final List<Route> routes = new ArrayList<>();

  GraphLayout(JobGraph graph, ToIntFunction<JobGraph.Node> widthOf) {
    Map<String, Integer> depths = depths(graph);
    for (JobGraph.Node node : graph.nodes()) {
      steps.put(node.id(), add(node, depths.getOrDefault(node.id(), 0), widthOf.applyAsInt(node)));
    }
    for (JobGraph.Edge edge : graph.edges()) {
      Slot from = steps.get(edge.from());
      Slot to = steps.get(edge.to());
      if (from != null && to != null && from.layer < to.layer) {
        route(edge, from, to);
      }
    }
    layers.forEach(GraphLayout::spread);
  }

  int width() {
    return GAP
        + layers.stream()
            .flatMap(List::stream)
            .mapToInt(s -> s.middle + s.width / 2)
            .max()
            .orElse(0);
  }

  /** The longest path to each step; a source sits just above its first reader. */
  private static Map<String, Integer> depths(JobGraph graph) {
    Map<String, Integer> depths = new HashMap<>();
    for (int pass = 0; pass < graph.nodes().size(); pass++) {
      for (JobGraph.Edge edge : graph.edges()) {
        int depth = Math.min(depths.getOrDefault(edge.from(), 0) + 1, graph.nodes().size());
        depths.merge(edge.to(), depth, Math::max);
      }
    }
    Map<String, Integer> sources = new HashMap<>();
    for (JobGraph.Edge edge : graph.edges()) {
      if (!depths.containsKey(edge.from())) {
        sources.merge(edge.from(), depths.getOrDefault(edge.to(), 1) - 1, Math::min);
      }
    }
    depths.putAll(sources);
    return depths;
  }

  private void route(JobGraph.Edge edge, Slot from, Slot to) {
    List<Slot> slots = new ArrayList<>(List.of(from));
    for (int layer = from.layer + 1; layer <= to.layer; layer++) {
      Slot next = layer == to.layer ? to : add(null, layer, 0);
      next.above.add(slots.get(slots.size() - 1));
      slots.add(next);
    }
    routes.add(new Route(edge, slots));
  }

  private Slot add(JobGraph.@Nullable Node node, int layer, int width) {
    while (layers.size() <= layer) {
      layers.add(new ArrayList<>());
    }
    Slot slot = new Slot(node, layer, width);
    layers.get(layer).add(slot);
    return slot;
  }

  /** Puts each slot below what feeds it, as far as its neighbours allow. */
  private static void spread(List<Slot> layer) {
    layer.sort(Comparator.comparingDouble(s -> s.above.isEmpty() ? Double.MAX_VALUE : s.pull()));
    int free = GAP / 2;
    for (Slot slot : layer) {
      slot.middle = Math.max(free + slot.width / 2, (int) slot.pull());
      free = slot.middle + slot.width / 2 + GAP;
    }
  }
}
