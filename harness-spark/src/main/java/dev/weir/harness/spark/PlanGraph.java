package dev.weir.harness.spark;

import static scala.jdk.javaapi.CollectionConverters.asJava;

import dev.weir.harness.internal.run.JobGraph;
import dev.weir.spark.internal.StepCounts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.apache.spark.Dependency;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.InputAdapter;
import org.apache.spark.sql.execution.RDDScanExec;
import org.apache.spark.sql.execution.SerializeFromObjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.UnionExec;
import org.apache.spark.sql.execution.adaptive.AdaptiveSparkPlanExec;
import org.apache.spark.sql.execution.adaptive.QueryStageExec;
import org.apache.spark.sql.execution.aggregate.BaseAggregateExec;
import org.apache.spark.sql.execution.columnar.InMemoryTableScanExec;
import org.apache.spark.sql.execution.exchange.ReusedExchangeExec;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;

/** Keeps a run's executed plans, and turns them into a graph if the test fails. */
final class PlanGraph {
  private static final String STREAM = "Streaming query";
  private static final Set<String> KEEP_EVERY_ROW =
      Set.of(
          "Project",
          "Sort",
          "Exchange",
          "BroadcastExchange",
          "AQEShuffleRead",
          "Coalesce",
          "InputAdapter",
          "ColumnarToRow",
          "DeserializeToObject",
          "SerializeFromObject",
          "MapElements",
          "AppendColumns",
          "AppendColumnsWithObject",
          "Window");

  private final List<Write> writes = new ArrayList<>();
  private final Map<String, Long> streamInputs = new LinkedHashMap<>();
  private final Map<String, Long> streamOutputs = new LinkedHashMap<>();
  private final List<StepCounts> chains = new ArrayList<>();

  /** Has each chain's counts as they were then, since a chain that runs again counts on. */
  private record Write(String output, SparkPlan plan, long rows, List<List<Long>> chainCounts) {}

  /** The rows that leave a node. */
  private record Flow(String node, OptionalLong rows) {}

  /** A micro-batch comes with no plan, since each has another. */
  synchronized void addWrite(String output, @Nullable SparkPlan plan, long rows) {
    if (plan == null) {
      streamOutputs.merge(output, rows, Long::sum);
    } else {
      List<List<Long>> counts =
          chains.stream()
              .map(c -> c.outputs().stream().map(LongAccumulator::value).toList())
              .toList();
      writes.add(new Write(output, plan, rows, counts));
    }
  }

  synchronized void addStreamInput(String input, long rows) {
    streamInputs.put(input, rows);
  }

  synchronized void addChain(StepCounts chain) {
    chains.add(chain);
  }

  synchronized JobGraph build() {
    Builder graph = new Builder();
    for (Write write : writes) {
      graph.chainCounts = write.chainCounts;
      for (Flow flow : graph.visit(write.plan)) {
        graph.edge(new Flow(flow.node, OptionalLong.of(write.rows)), graph.named(write.output));
      }
    }
    streamInputs.forEach(
        (name, rows) ->
            graph.edge(new Flow(graph.named(name), OptionalLong.of(rows)), graph.named(STREAM)));
    streamOutputs.forEach(
        (name, rows) ->
            graph.edge(new Flow(graph.named(STREAM), OptionalLong.of(rows)), graph.named(name)));
    return new JobGraph(graph.nodes, List.copyOf(graph.edges));
  }

  private final class Builder {
    final List<JobGraph.Node> nodes = new ArrayList<>();
    final Set<JobGraph.Edge> edges = new LinkedHashSet<>();
    List<List<Long>> chainCounts = List.of();
    private boolean inCache;
    private final Map<String, String> byName = new HashMap<>();
    private final IdentityHashMap<SparkPlan, List<Flow>> visited = new IdentityHashMap<>();

    List<Flow> visit(SparkPlan plan) {
      List<Flow> flows = visited.get(plan);
      if (flows == null) {
        flows = flowsOf(plan);
        visited.put(plan, flows);
      }
      return flows;
    }

    private List<Flow> flowsOf(SparkPlan plan) {
      SparkPlan inner = innerPlan(plan);
      if (inner != null) {
        boolean outer = inCache;
        inCache |= plan instanceof InMemoryTableScanExec;
        List<Flow> flows = visit(inner);
        inCache = outer;
        return flows;
      } else if (plan instanceof RDDScanExec scan && scan.rdd() instanceof StubRdd stub) {
        return List.of(flowOf(stub));
      } else if (plan instanceof SerializeFromObjectExec outcomes) {
        for (int i = 0; i < chainCounts.size(); i++) {
          StepCounts chain = chains.get(i);
          ExprId column = chain.outcomes().queryExecution().analyzed().output().head().exprId();
          if (outcomes.output().head().exprId().equals(column)) {
            SparkPlan child = outcomes.child();
            SparkPlan fused = child instanceof InputAdapter adapter ? adapter.child() : child;
            return steps(chain.names(), chainCounts.get(i), inputsOf(fused));
          }
        }
      }
      List<Flow> inputs = inputsOf(plan);
      return isPlumbing(plan) ? inputs : step(StepNames.of(plan), inputs, rowsOf(plan, inputs));
    }

    private List<Flow> inputsOf(SparkPlan plan) {
      List<Flow> inputs = new ArrayList<>();
      asJava(plan.children()).forEach(child -> inputs.addAll(visit(child)));
      if (plan instanceof RDDScanExec scan) {
        addStubsBehind(scan.rdd(), inputs);
      }
      return inputs;
    }

    /** What a job does through the RDD API is not in the plan, but its lineage is known. */
    private void addStubsBehind(RDD<?> rdd, List<Flow> flows) {
      if (rdd instanceof StubRdd stub) {
        flows.add(flowOf(stub));
      }
      for (Dependency<?> parent : asJava(rdd.dependencies())) {
        addStubsBehind(parent.rdd(), flows);
      }
    }

    private Flow flowOf(StubRdd stub) {
      return new Flow(named(stub.name()), OptionalLong.of(stub.size()));
    }

    private List<Flow> steps(List<String> names, List<Long> counts, List<Flow> inputs) {
      List<Flow> flows = inputs;
      for (int i = 0; i < names.size(); i++) {
        // A chain that is no longer persisted may have run, and counted, several times.
        flows =
            step(
                names.get(i),
                flows,
                inCache ? OptionalLong.of(counts.get(i)) : OptionalLong.empty());
      }
      return flows;
    }

    private List<Flow> step(String name, List<Flow> inputs, OptionalLong rows) {
      String node = node(name);
      inputs.forEach(input -> edge(input, node));
      return List.of(new Flow(node, rows));
    }

    String named(String name) {
      return byName.computeIfAbsent(name, this::node);
    }

    private String node(String name) {
      String id = "step" + nodes.size();
      nodes.add(new JobGraph.Node(id, name));
      return id;
    }

    void edge(Flow from, String to) {
      edges.add(new JobGraph.Edge(from.node, to, from.rows));
    }
  }

  private static @Nullable SparkPlan innerPlan(SparkPlan plan) {
    if (plan instanceof AdaptiveSparkPlanExec adaptive) {
      return adaptive.executedPlan();
    } else if (plan instanceof QueryStageExec stage) {
      return stage.plan();
    } else if (plan instanceof ReusedExchangeExec reused) {
      return reused.child();
    }
    return plan instanceof InMemoryTableScanExec cached ? cached.relation().cachedPlan() : null;
  }

  private static boolean isPlumbing(SparkPlan plan) {
    return KEEP_EVERY_ROW.contains(plan.nodeName())
        || plan.nodeName().startsWith("WholeStageCodegen")
        || (plan instanceof FilterExec filter && StepNames.conditions(filter).isEmpty())
        || (plan instanceof BaseAggregateExec partial
            && partial.requiredChildDistributionExpressions().isEmpty());
  }

  private static OptionalLong rowsOf(SparkPlan plan, List<Flow> inputs) {
    if (plan instanceof UnionExec) {
      // Its own metric counts only in generated code.
      return inputs.stream().allMatch(input -> input.rows.isPresent())
          ? OptionalLong.of(inputs.stream().mapToLong(input -> input.rows.getAsLong()).sum())
          : OptionalLong.empty();
    }
    SQLMetric metric = asJava(plan.metrics()).get("numOutputRows");
    return metric == null ? OptionalLong.empty() : OptionalLong.of(metric.value());
  }
}
