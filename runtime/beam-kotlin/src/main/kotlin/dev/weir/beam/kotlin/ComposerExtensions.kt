package dev.weir.beam.kotlin

import dev.weir.beam.failures.CollectionComposer
import dev.weir.beam.failures.Failure
import dev.weir.beam.failures.FilterFn
import dev.weir.beam.failures.FlatMapElementFn
import dev.weir.beam.failures.FlatMapProcessContextFn
import dev.weir.beam.failures.MapElementFn
import dev.weir.beam.failures.MapProcessContextFn
import dev.weir.beam.failures.SerializableAction
import dev.weir.internal.Types
import org.apache.beam.sdk.transforms.DoFn
import org.apache.beam.sdk.transforms.FlatMapElements
import org.apache.beam.sdk.transforms.MapElements
import org.apache.beam.sdk.transforms.ProcessFunction
import org.apache.beam.sdk.transforms.SerializableFunction
import org.apache.beam.sdk.transforms.WithFailures.ExceptionElement
import org.apache.beam.sdk.values.PCollectionView
import org.apache.beam.sdk.values.TypeDescriptor

/** Adds a step that turns each element into one output, or into a [Failure] if [transform] throws. */
public inline fun <I, reified O> CollectionComposer<I>.map(
    name: String = "Map to ${O::class.java.simpleName}",
    transform: SerializableFunction<I, O>,
): CollectionComposer<O> = apply(name, MapElements.into(typeDescriptor<O>()).via(transform))

/** Adds a step that turns each element into any number of outputs, or into a [Failure] if [transform] throws. */
public inline fun <I, reified O> CollectionComposer<I>.flatMap(
    name: String = "Flat-map to ${O::class.java.simpleName}",
    transform: SerializableFunction<I, Iterable<O>>,
): CollectionComposer<O> = apply(name, FlatMapElements.into(typeDescriptor<O>()).via(transform))

/** Like [map], but [exceptionHandler] makes the failure. */
public inline fun <I, reified O> CollectionComposer<I>.mapWithFailure(
    name: String = "Map to ${O::class.java.simpleName}",
    transform: SerializableFunction<I, O>,
    exceptionHandler: ProcessFunction<ExceptionElement<I>, Failure>,
): CollectionComposer<O> =
    apply(
        name,
        MapElements
            .into(typeDescriptor<O>())
            .via(transform)
            .exceptionsInto(typeDescriptor<Failure>())
            .exceptionsVia(exceptionHandler),
    )

/** Like [flatMap], but [exceptionHandler] makes the failure. */
public inline fun <I, reified O> CollectionComposer<I>.flatMapWithFailure(
    name: String = "Flat-map to ${O::class.java.simpleName}",
    transform: SerializableFunction<I, Iterable<O>>,
    exceptionHandler: ProcessFunction<ExceptionElement<I>, Failure>,
): CollectionComposer<O> =
    apply(
        name,
        FlatMapElements
            .into(typeDescriptor<O>())
            .via(transform)
            .exceptionsInto(typeDescriptor<Failure>())
            .exceptionsVia(exceptionHandler),
    )

/** Like [map], with actions for the step's set-up, bundles and teardown. */
public inline fun <I, reified O> CollectionComposer<I>.mapFn(
    name: String = "Map to ${O::class.java.simpleName}",
    transform: SerializableFunction<I, O>,
    setupAction: SerializableAction = SerializableAction {},
    startBundleAction: SerializableAction = SerializableAction {},
    finishBundleAction: SerializableAction = SerializableAction {},
    teardownAction: SerializableAction = SerializableAction {},
): CollectionComposer<O> =
    apply(
        name,
        MapElementFn
            .into(typeDescriptor<O>())
            .via(transform)
            .withSetupAction(setupAction)
            .withStartBundleAction(startBundleAction)
            .withFinishBundleAction(finishBundleAction)
            .withTeardownAction(teardownAction),
    )

/** Like [flatMap], with actions for the step's set-up, bundles and teardown. */
public inline fun <I, reified O> CollectionComposer<I>.flatMapFn(
    name: String = "Flat-map to ${O::class.java.simpleName}",
    transform: SerializableFunction<I, Iterable<O>>,
    setupAction: SerializableAction = SerializableAction {},
    startBundleAction: SerializableAction = SerializableAction {},
    finishBundleAction: SerializableAction = SerializableAction {},
    teardownAction: SerializableAction = SerializableAction {},
): CollectionComposer<O> =
    apply(
        name,
        FlatMapElementFn
            .into(typeDescriptor<O>())
            .via(transform)
            .withSetupAction(setupAction)
            .withStartBundleAction(startBundleAction)
            .withFinishBundleAction(finishBundleAction)
            .withTeardownAction(teardownAction),
    )

/** Like [mapFn], but [transform] gets the context, which has the element and the [sideInputs]. */
public inline fun <reified I, reified O> CollectionComposer<I>.mapFnWithContext(
    name: String = "Map to ${O::class.java.simpleName}",
    transform: SerializableFunction<DoFn<I, O>.ProcessContext, O>,
    setupAction: SerializableAction = SerializableAction {},
    startBundleAction: SerializableAction = SerializableAction {},
    finishBundleAction: SerializableAction = SerializableAction {},
    teardownAction: SerializableAction = SerializableAction {},
    sideInputs: Iterable<PCollectionView<*>> = emptyList(),
): CollectionComposer<O> =
    apply(
        name,
        MapProcessContextFn
            .from(I::class.java)
            .into(typeDescriptor<O>())
            .via(transform)
            .withSetupAction(setupAction)
            .withStartBundleAction(startBundleAction)
            .withFinishBundleAction(finishBundleAction)
            .withTeardownAction(teardownAction),
        sideInputs,
    )

/** Like [flatMapFn], but [transform] gets the context, which has the element and the [sideInputs]. */
public inline fun <reified I, reified O> CollectionComposer<I>.flatMapFnWithContext(
    name: String = "Flat-map to ${O::class.java.simpleName}",
    transform: SerializableFunction<DoFn<I, O>.ProcessContext, Iterable<O>>,
    setupAction: SerializableAction = SerializableAction {},
    startBundleAction: SerializableAction = SerializableAction {},
    finishBundleAction: SerializableAction = SerializableAction {},
    teardownAction: SerializableAction = SerializableAction {},
    sideInputs: Iterable<PCollectionView<*>> = emptyList(),
): CollectionComposer<O> =
    apply(
        name,
        FlatMapProcessContextFn
            .from(I::class.java)
            .into(typeDescriptor<O>())
            .via(transform)
            .withSetupAction(setupAction)
            .withStartBundleAction(startBundleAction)
            .withFinishBundleAction(finishBundleAction)
            .withTeardownAction(teardownAction),
        sideInputs,
    )

/** Adds a step that keeps the elements for which [transform] is true. One for which it throws is a [Failure]. */
public fun <I> CollectionComposer<I>.filter(
    name: String = "Filter",
    transform: SerializableFunction<I, Boolean>,
): CollectionComposer<I> = apply(name, FilterFn.by(transform))

/** Unlike a class, an inlined subclass keeps the type arguments that Beam needs to infer a coder. */
@PublishedApi
internal inline fun <reified T> typeDescriptor(): TypeDescriptor<T> = withoutWildcards(object : TypeDescriptor<T>() {})

/** Kotlin's `List<Long>` is Java's `List<? extends Long>`, for which Beam has no coder. */
@PublishedApi
@Suppress("UNCHECKED_CAST")
internal fun <T> withoutWildcards(type: TypeDescriptor<T>): TypeDescriptor<T> =
    TypeDescriptor.of(Types.resolve(Any::class.java, type.type)) as TypeDescriptor<T>
