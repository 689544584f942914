import java.util.concurrent.ConcurrentHashMap;

/** Each call on the map is atomic, and yet a word that was seen twice is counted once. */
public class GetThenPut {
  static final ConcurrentHashMap<String, Integer> counts = new ConcurrentHashMap<>();

  static void count(String word, Runnable gap) {
    int seen = counts.getOrDefault(word, 0);
    gap.run(); // Any other thread may run here.
    counts.put(word, seen + 1);
  }

  public static void main(String[] arguments) {
    count("tea", () -> count("tea", () -> {}));
    System.out.println("after two counts: " + counts);
  }
}
