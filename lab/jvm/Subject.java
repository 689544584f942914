import java.util.List;

/** An object of the scenario that Calls and Inspector cannot serve by reflection alone. */
interface Subject {
  /** Each word is an argument's kind, a colon and its value. */
  String call(World world, String name, List<String> words) throws Exception;

  void report(World world);

  static long numberOf(String word) {
    return Long.parseLong(word.split(":")[1]);
  }

  /** An element has its rank before this. */
  static String labelOf(String word) {
    return word.split(":")[2];
  }
}
