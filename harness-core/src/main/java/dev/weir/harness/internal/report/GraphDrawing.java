package dev.weir.harness.internal.report;

import dev.weir.DeadLetter;
import dev.weir.harness.internal.run.CapturedRow;
import dev.weir.harness.internal.run.JobGraph;
import dev.weir.harness.internal.run.Output;
import dev.weir.harness.internal.run.RunRecord;
import dev.weir.harness.internal.value.ValueText;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** The job's steps as a picture, with the rows between them and the steps where rows went. */
final class GraphDrawing {
  private static final int MAX_STEPS = 200;
  private static final int MAX_NAME = 44;
  private static final int BOX = 40;
  private static final int LAYER = 78;

  private final Html html;
  private final JobGraph graph;
  private final Map<String, Long> deadLetters = new HashMap<>();

  GraphDrawing(Html html, RunRecord run, JobGraph graph) {
    this.html = html;
    this.graph = graph;
    for (Output<?> output : run.outputs().values()) {
      for (CapturedRow<?> row :
          output.holdsDeadLetters() ? output.rows() : List.<CapturedRow<?>>of()) {
        if (row.element() instanceof DeadLetter letter) {
          deadLetters.merge(String.valueOf(letter.step()), 1L, Long::sum);
        }
      }
    }
  }

  void draw() {
    if (graph.nodes().size() > MAX_STEPS) {
      html.note(
          "The job has " + ValueText.count(graph.nodes().size(), "step") + ", too many to draw.");
      return;
    }
    GraphLayout layout = new GraphLayout(graph, this::widthOf);
    html.open("div", "class", "scroll");
    html.open(
        "svg",
        "width",
        layout.width() + 60,
        "height",
        layout.layers.size() * LAYER - 30,
        "role",
        "img");
    layout.routes.forEach(this::drawEdge);
    for (GraphLayout.Slot slot : layout.steps.values()) {
      if (slot.node != null) {
        drawStep(slot.node, slot);
      }
    }
    html.close("svg").close("div");
  }

  private void drawEdge(GraphLayout.Route route) {
    List<GraphLayout.Slot> slots = route.slots();
    StringBuilder path = new StringBuilder();
    for (int i = 1; i < slots.size(); i++) {
      int from = slots.get(i - 1).middle;
      int to = slots.get(i).middle;
      int start = top(slots.get(i - 1)) + BOX;
      int end = top(slots.get(i));
      int half = (start + end) / 2;
      path.append(i == 1 ? "M" : "L").append(point(from, start));
      path.append('C').append(point(from, half)).append(point(to, half)).append(point(to, end));
    }
    GraphLayout.Slot last = slots.get(slots.size() - 1);
    path.append('M').append(point(last.middle - 4, top(last) - 6)).append("l4,6 l4,-6");
    html.element("path", "", "d", path);
    int x = (slots.get(0).middle + slots.get(1).middle) / 2 + 7;
    int y = top(slots.get(0)) + (BOX + LAYER) / 2 + 4;
    route
        .edge()
        .rows()
        .ifPresent(
            rows -> html.element("text", ValueText.count(rows), "class", "count", "x", x, "y", y));
  }

  private void drawStep(JobGraph.Node node, GraphLayout.Slot slot) {
    String remark = remarkOn(node);
    String style = lettersOf(node) > 0 ? "bad" : remark.isEmpty() ? "" : "fewer";
    html.open("g").element("title", Html.cut(node.name(), 500));
    html.element(
        "rect",
        "",
        "class",
        style,
        "x",
        slot.middle - slot.width / 2,
        "y",
        top(slot),
        "width",
        slot.width,
        "height",
        BOX,
        "rx",
        5);
    label(nameOf(node), "", slot, remark.isEmpty() ? 24 : 16);
    label(remark, style, slot, 32);
    html.close("g");
  }

  private void label(String text, String style, GraphLayout.Slot slot, int offset) {
    html.element(
        "text",
        text,
        "class",
        style,
        "text-anchor",
        "middle",
        "x",
        slot.middle,
        "y",
        top(slot) + offset);
  }

  private String remarkOn(JobGraph.Node node) {
    long letters = lettersOf(node);
    if (letters > 0) {
      return ValueText.count(letters, "dead letter");
    }
    List<OptionalLong> in =
        graph.edges().stream()
            .filter(e -> e.to().equals(node.id()))
            .map(JobGraph.Edge::rows)
            .toList();
    List<OptionalLong> out =
        graph.edges().stream()
            .filter(e -> e.from().equals(node.id()))
            .map(JobGraph.Edge::rows)
            .toList();
    // With several edges on a side, one collection may be counted twice.
    boolean comparable =
        in.size() == 1 && in.get(0).isPresent() && out.stream().distinct().count() == 1;
    long lost = comparable ? in.get(0).getAsLong() - out.get(0).orElse(Long.MAX_VALUE) : 0;
    return lost > 0 ? ValueText.count(lost, "row") + " fewer" : "";
  }

  private long lettersOf(JobGraph.Node node) {
    return deadLetters.entrySet().stream()
        .filter(step -> JobGraph.isStep(node.name(), step.getKey()))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  private int widthOf(JobGraph.Node node) {
    return 24 + Math.max(nameOf(node).length(), remarkOn(node).length()) * 15 / 2;
  }

  private static String nameOf(JobGraph.Node node) {
    return Html.cut(node.name(), MAX_NAME);
  }

  private static int top(GraphLayout.Slot slot) {
    return 2 + slot.layer * LAYER;
  }

  private static String point(int x, int y) {
    return x + "," + y + " ";
  }
}
