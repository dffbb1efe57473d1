package dev.weir.harness;

import dev.weir.harness.internal.fixture.FixtureUpdater;
import dev.weir.harness.internal.scope.Settings;
import dev.weir.harness.internal.scope.TestScope;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.junit.jupiter.api.io.TempDir;

/** Harnesses on a temporary fixture root, with and without {@code weir.update}. */
abstract class MatchesFixtureTestBase {
  @TempDir Path root;

  ListHarness harness(boolean update) {
    Map<String, String> settings =
        Map.of(
            "weir.fixtures",
            root.toString(),
            "weir.update",
            "" + update,
            FixtureUpdater.CI_SETTING,
            "false");
    Settings lookup = new Settings(name -> Optional.ofNullable(settings.get(name)));
    TestScope scope = new TestScope("test", "id", lookup, new ConcurrentHashMap<>());
    return (ListHarness) new ListHarness.Provider().get(scope);
  }

  /** Updates, checks that the same test then passes, and gives the file. */
  String updated(String name, Consumer<ListHarness> test) throws IOException {
    test.accept(harness(true));
    test.accept(harness(false));
    return Files.readString(root.resolve(name));
  }

  void write(String name, String content) throws IOException {
    Files.writeString(root.resolve(name), content);
  }
}
