package dev.weir.harness.spark;

import java.net.URI;
import java.util.List;
import java.util.Locale;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.DefaultConfiguration;
import org.apache.logging.log4j.core.impl.Log4jContextFactory;
import org.apache.logging.log4j.core.selector.BasicContextSelector;
import org.apache.logging.log4j.core.selector.ClassLoaderContextSelector;
import org.apache.spark.SparkConf;
import org.jspecify.annotations.Nullable;

/** Silences the engine, unless the project has a logging configuration of its own. */
final class QuietLogs {
  private static final List<String> ENGINE =
      List.of("org.apache.spark", "org.apache.hadoop", "org.apache.parquet", "org.sparkproject");

  private QuietLogs() {}

  static void apply(String level) {
    try {
      Log4j.apply(level);
    } catch (NoClassDefFoundError withoutLog4j) {
      // The project replaced Spark's logging backend, so it configures that too.
      return;
    }
  }

  private static final class Log4j {
    static void apply(String name) {
      Level level = Level.getLevel(name.toUpperCase(Locale.ROOT));
      if (level == null) {
        throw new IllegalArgumentException(
            "weir.spark.logLevel is \"" + name + "\". Use off, error, warn, info or debug.");
      }
      if (LogManager.getContext(false) instanceof LoggerContext context
          && isDefault(context.getConfiguration())) {
        // Spark installs its own chatty profile on first use. This has it do so now, in silence.
        new SparkConf(false).initializeLogIfNecessary(false, true);
        Configurator.setRootLevel(Level.WARN);
        ENGINE.forEach(logger -> Configurator.setLevel(logger, level));
        pin(context);
      }
    }

    /**
     * Spark asks for a logger in each run of its analyzer, and Log4j walks the stack each time to
     * choose among its contexts.
     */
    private static void pin(LoggerContext only) {
      if (LogManager.getFactory() instanceof Log4jContextFactory factory
          && factory.getSelector().getClass() == ClassLoaderContextSelector.class
          && factory.getSelector().getLoggerContexts().size() == 1) {
        LogManager.setFactory(
            new Log4jContextFactory(new OneContext(only), factory.getShutdownCallbackRegistry()));
      }
    }

    private static boolean isDefault(Configuration configuration) {
      return configuration instanceof DefaultConfiguration
          || String.valueOf(configuration.getConfigurationSource().getLocation())
              .contains("org/apache/spark/log4j2");
    }
  }

  private static final class OneContext extends BasicContextSelector {
    private final LoggerContext only;

    OneContext(LoggerContext only) {
      this.only = only;
    }

    @Override
    public LoggerContext getContext(String caller, @Nullable ClassLoader loader, boolean current) {
      return only;
    }

    @Override
    public LoggerContext getContext(
        String caller, @Nullable ClassLoader loader, boolean current, @Nullable URI configuration) {
      return only;
    }

    @Override
    public List<LoggerContext> getLoggerContexts() {
      return List.of(only);
    }
  }
}
