import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.*;

/** A ConcurrentHashMap of the scenario, as in lab/runner/collections.cc. */
final class MapSubject implements Subject {
  private record Key(long rank, String label, int hash) implements Comparable<Key> {
    static Key of(String word) {
      String label = Subject.labelOf(word);
      int hash = 0;
      for (byte each : label.getBytes(StandardCharsets.UTF_8)) hash = 31 * hash + (each & 0xff);
      if (label.matches("-?0*[0-9]{1,10}") && Long.parseLong(label) == (int) Long.parseLong(label))
        hash = Integer.parseInt(label);
      return new Key(Subject.numberOf(word), label, hash);
    }

    public boolean equals(Object other) {
      return other instanceof Key key && key.rank == rank;
    }

    public int hashCode() {
      return hash;
    }

    public int compareTo(Key other) {
      return Long.compare(rank, other.rank);
    }
  }

  private final ConcurrentHashMap<Key, Long> map;

  MapSubject(String capacity) {
    map = capacity.equals("default") ? new ConcurrentHashMap<>()
        : new ConcurrentHashMap<>(Integer.parseInt(capacity));
  }

  public String call(World world, String name, List<String> words) {
    Key key = words.isEmpty() ? null : Key.of(words.get(0));
    long value = words.size() < 2 ? 0 : Subject.numberOf(words.get(1));
    Trace trace = Participant.current().trace;
    BinaryOperator<Long> sum = Long::sum;
    Supplier<Object> body = () -> world.tasks.get(words.get(2).substring(2)).callUnchecked();
    Function<Key, Long> task = unused -> {
      trace.inMap(false, body);
      return value;
    };
    return String.valueOf(trace.inMap(true, () -> switch (name) {
      case "get" -> map.get(key);
      case "containsKey" -> map.containsKey(key);
      case "put" -> map.put(key, value);
      case "putIfAbsent" -> map.putIfAbsent(key, value);
      case "replace" -> map.replace(key, value);
      case "remove" -> map.remove(key);
      case "merge" -> map.merge(key, value, sum);
      case "computeIfAbsent" -> map.computeIfAbsent(key, task);
      case "size" -> map.size();
      case "isEmpty" -> map.isEmpty();
      default -> {
        map.clear();
        yield "";
      }
    }));
  }

  public void report(World world) {
    Inspector.field("count", Inspector.read(map, "baseCount"));
    Inspector.field("sizeCtl", Inspector.read(map, "sizeCtl"));
    Inspector.field("transferIndex", Inspector.read(map, "transferIndex"));
    for (String name : List.of("table", "nextTable")) {
      Object[] bins = Objects.requireNonNullElse(Inspector.read(map, name), new Object[0]);
      Inspector.list(name, Arrays.stream(bins).map(first -> describe(world, first)).toList());
    }
  }

  private static String describe(World world, Object first) {
    if (first == null) return "empty";
    int hash = Math.min(Inspector.read(first, "hash"), 0);
    String kind = List.of("list", "forwarding", "tree", "reserved").get(-hash);
    Object entry = hash == 0 ? first : kind.equals("tree") ? Inspector.read(first, "first") : null;
    return kind + (world.scheduler.monitors.isHeld(first) ? ", locked" : "")
        + String.join("", Inspector.walk(entry, "next", node ->
            ":" + Inspector.<Key>read(node, "key").label + "=" + Inspector.read(node, "val")));
  }
}
