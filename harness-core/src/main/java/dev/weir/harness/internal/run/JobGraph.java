package dev.weir.harness.internal.run;

import java.util.List;
import java.util.OptionalLong;

/** A job's named steps and the rows that went between them, for the report of a failed test. */
public record JobGraph(List<Node> nodes, List<Edge> edges) {
  public static final JobGraph EMPTY = new JobGraph(List.of(), List.of());

  /** Whether the name is the step's own, with or without the composites around it. */
  public static boolean isStep(String fullName, String name) {
    return fullName.equals(name) || fullName.endsWith("/" + name);
  }

  /**
   * A step.
   *
   * @param id unique in the graph
   * @param name as the job names it
   */
  public record Node(String id, String name) {}

  /** The rows from one step to another; no count if the engine took none. */
  public record Edge(String from, String to, OptionalLong rows) {}
}
