package dev.beltrami.spark.internal.jobs;

import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedFiles;
import java.io.Serializable;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;

/** A model on its way to the executors, in its saved form. Each executor loads it once. */
record Shipment<T extends Savable>(Broadcast<byte[]> bytes, Class<T> type) implements Serializable {
  /** An executor keeps one array for a broadcast, and the model stays for as long as that does. */
  private static final Map<byte[], Savable> LOADED = new WeakHashMap<>();

  static <T extends Savable> Shipment<T> of(T model, Class<T> type, Dataset<?> rows) {
    return new Shipment<>(
        JavaSparkContext.fromSparkContext(rows.sparkSession().sparkContext())
            .broadcast(SavedFiles.toBytes(model)),
        type);
  }

  T get() {
    byte[] saved = bytes.value();
    synchronized (LOADED) {
      return type.cast(LOADED.computeIfAbsent(saved, key -> SavedFiles.fromBytes(key, type)));
    }
  }
}
