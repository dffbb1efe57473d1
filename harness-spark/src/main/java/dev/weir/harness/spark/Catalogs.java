package dev.weir.harness.spark;

import static scala.jdk.javaapi.CollectionConverters.asJava;

import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.SessionCatalog;
import org.apache.spark.sql.classic.SparkSession;

/** Look-ups in a session's catalog that run no query. */
final class Catalogs {
  private Catalogs() {}

  /** Each temp view's definition, which is a new object whenever the view is replaced. */
  static Map<String, Object> tempViews(SparkSession spark) {
    SessionCatalog catalog = spark.sessionState().catalog();
    Map<String, Object> views = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String name : asJava(catalog.getTempViewNames())) {
      views.put(name, catalog.getRawTempView(name).get());
    }
    return views;
  }

  static TableIdentifier identifier(SparkSession spark, String name) {
    try {
      return spark.sessionState().sqlParser().parseTableIdentifier(name);
    } catch (Exception e) {
      throw new IllegalArgumentException(
          "\"%s\" is not a name in the session's catalog. Give table or database.table, with"
                  .formatted(name)
              + " backticks around a part that is not a plain word.",
          e);
    }
  }

  static Optional<CatalogTable> table(SparkSession spark, TableIdentifier name) {
    SessionCatalog catalog = spark.sessionState().catalog();
    return catalog.tableExists(name)
        ? Optional.of(catalog.getTempViewOrPermanentTableMetadata(name))
        : Optional.empty();
  }

  /** The table's folder, if it is on this machine. */
  static Optional<Path> folder(CatalogTable table) {
    return Optional.ofNullable(table.storage().locationUri().getOrElse(() -> (URI) null))
        .filter(location -> "file".equals(location.getScheme()))
        .map(Path::of);
  }

  static String quoted(String name) {
    return "`" + name.replace("`", "``") + "`";
  }
}
