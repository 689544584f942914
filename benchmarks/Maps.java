import java.util.Arrays;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;

/** The workloads of maps.h. */
final class Maps {
  static int scatter(int index) {
    int bits = index * 0x9E3779B1;
    bits = (bits ^ bits >>> 15) * 0x85EBCA6B;
    return bits ^ bits >>> 13;
  }

  static IntFunction<Object> stringKeys(int count) {
    String[] keys = new String[count];
    Arrays.setAll(keys, index -> "customer/" + scatter(index));
    return index -> keys[index];
  }

  /** Takes a name such as `map_read` or `text_write10`. */
  static double readAndWrite(String name, int operations, int threads) throws Exception {
    int size = Math.min(name.startsWith("large") ? 650_000 : 65_000, operations);
    int percentWrites = name.endsWith("read") ? 0 : Integer.parseInt(name.split("write")[1]);
    boolean isText = name.startsWith("text");
    IntFunction<Object> keys = isText ? stringKeys(size) : Maps::scatter;
    // The map has strings of its own, as in C++, so a search must compare them.
    IntFunction<Object> stored = isText ? stringKeys(size) : keys;
    var map = new ConcurrentHashMap<Object, Integer>();
    for (int index = 0; index < size; index++) map.put(stored.apply(index), index);
    return Bench.timeThreads(threads, thread -> {
      long random = thread + 1;
      int writes = 0;
      int removed = 0;
      int misses = 0;
      for (int left = operations / threads; left > 0; left--) {
        random = random * 6364136223846793005L + 1442695040888963407L;
        int index = (int) ((random >>> 40) * size >>> 24);
        if ((random >>> 24 & 0xffff) * 100 >>> 16 >= percentWrites) {
          Integer value = map.get(keys.apply(index));
          if (value == null || value != index) misses++;
        } else if (++writes % 3 == 1) {
          map.put(stored.apply(index), index);
        } else if (writes % 3 == 2) {
          removed = index;
          map.remove(keys.apply(removed));
        } else {
          map.put(stored.apply(removed), removed);
        }
      }
      Forks.require(percentWrites == 0 ? misses == 0 : misses < operations / threads);
    });
  }

  static double grow(int operations, int threads) throws Exception {
    var map = new ConcurrentHashMap<Integer, Integer>();
    double time = Bench.timeThreads(threads, thread -> {
      for (int index = thread; index < operations; index += threads) map.put(scatter(index), index);
    });
    Forks.require(map.get(scatter(operations - 1)) == operations - 1);
    return time;
  }
}
