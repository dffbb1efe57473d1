package dev.weir.beam.kotlin

import dev.weir.IoIdentifier
import dev.weir.beam.BeamIo
import dev.weir.beam.failures.CollectionComposer
import dev.weir.beam.failures.Failure
import dev.weir.harness.PipelineTest
import dev.weir.harness.Run
import dev.weir.harness.beam.BeamHarness
import org.apache.beam.sdk.Pipeline
import org.apache.beam.sdk.io.TextIO
import org.apache.beam.sdk.transforms.Create
import org.apache.beam.sdk.transforms.Reshuffle
import org.apache.beam.sdk.transforms.View
import org.apache.beam.sdk.values.KV
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import java.io.Serializable
import java.util.UUID
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.CopyOnWriteArrayList

private val LINES = IoIdentifier.of("lines", String::class.java)
private val RESULTS = IoIdentifier.of("results", String::class.java)
private val FAILURES = IoIdentifier.of("failures", Failure::class.java)
private val EVENTS = ConcurrentHashMap<UUID, MutableList<String>>()

data class Reading(
    val degrees: Int,
) : Serializable

@PipelineTest
class ComposerExtensionsTest {
    @Test
    fun mapsFlatMapsAndFilters(harness: BeamHarness) {
        harness.stub(LINES).with("21,x", "0,-4")

        val run =
            harness.runChain { lines, _ ->
                lines
                    .flatMap("Split") { it.split(",") }
                    .map("Parse") { Reading(it.toInt()) }
                    .filter("Warm") { 100 / it.degrees > 0 }
                    .map { "${it.degrees} C" }
            }

        assertThat(run.output(RESULTS)).containsExactlyInAnyOrder("21 C")
        assertThat(run.failures(FAILURES)).fromStep("Parse").withInput("x").hasSize(1)
        assertThat(run.failures(FAILURES)).fromStep("Warm").causedBy(ArithmeticException::class.java).hasSize(1)
    }

    @Test
    fun infersCodersForPrimitivesAndGenericTypes(harness: BeamHarness) {
        harness.stub(LINES).with("7")

        val run =
            harness.runChain { lines, _ ->
                lines
                    .map("Number") { it.toLong() }
                    .mapFnWithContext<Long, KV<String, List<Long>>>("Pair", { KV.of("n", listOf(it.element())) })
                    .mapFn("Print", { "${it.key}=${it.value}" })
            }

        assertThat(run.output(RESULTS)).containsExactlyInAnyOrder("n=[7]")
    }

    @Test
    fun aHandlerMakesTheFailure(harness: BeamHarness) {
        harness.stub(LINES).with("x", "0", "5")

        val run =
            harness.runChain { lines, _ ->
                lines
                    .mapWithFailure("Parse", { it.toInt() }) { Failure.from("Parse", "<${it.element()}>", it.exception()) }
                    .flatMapWithFailure("Divide", { listOf("${10 / it}") }) { Failure.from("Divide", "[${it.element()}]", it.exception()) }
            }

        assertThat(run.output(RESULTS)).containsExactlyInAnyOrder("2")
        assertThat(run.failures(FAILURES).values().map { it.input() }).containsExactlyInAnyOrder("<x>", "[0]")
    }

    @Test
    fun stepsReadSideInputs(harness: BeamHarness) {
        harness.stub(LINES).with("a")

        val run =
            harness.runChain { lines, pipeline ->
                val mark = pipeline.apply(Create.of("!")).apply(View.asSingleton())
                lines
                    .mapFnWithContext<String, String>(
                        name = "Mark",
                        transform = { it.element() + it.sideInput(mark) },
                        sideInputs = listOf(mark),
                    ).flatMapFnWithContext<String, String>(
                        name = "Twice",
                        transform = { listOf(it.element(), it.sideInput(mark)) },
                        sideInputs = listOf(mark),
                    )
            }

        assertThat(run.output(RESULTS)).containsExactlyInAnyOrder("a!", "!")
    }

    @Test
    fun namedActionsRunAtTheirPoints(harness: BeamHarness) {
        val key = UUID.randomUUID()
        EVENTS[key] = CopyOnWriteArrayList()
        harness.stub(LINES).with("a")

        harness.shake(0).runChain { lines, _ ->
            lines.flatMapFn(
                name = "Note",
                transform = { listOf(it).also { EVENTS.getValue(key).add("element") } },
                setupAction = { EVENTS.getValue(key).add("setup") },
                startBundleAction = { EVENTS.getValue(key).add("start") },
                finishBundleAction = { EVENTS.getValue(key).add("finish") },
                teardownAction = { EVENTS.getValue(key).add("teardown") },
            )
        }

        assertThat(EVENTS.getValue(key)).containsExactly("setup", "start", "element", "finish", "teardown")
    }

    private fun BeamHarness.runChain(chain: (CollectionComposer<String>, Pipeline) -> CollectionComposer<String>): Run =
        run { pipeline ->
            val lines = pipeline.apply(BeamIo.read(LINES, TextIO.read().from("unused")))
            val result = chain(CollectionComposer.of(lines), pipeline).result
            result.output().apply(BeamIo.write(RESULTS, Reshuffle.viaRandomKey()))
            result.failures().apply(BeamIo.write(FAILURES, Reshuffle.viaRandomKey()))
        }
}
