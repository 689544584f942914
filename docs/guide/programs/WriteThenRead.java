import java.util.List;

/**
 * Plays every order of two threads' steps. Each thread sets a flag of its own, and reads the other's.
 * With the argument "swapped", A reads before it writes.
 */
public class WriteThenRead {
  static final List<String> ORDERS = List.of("AABB", "ABAB", "ABBA", "BAAB", "BABA", "BBAA");

  static class Side {
    final String name;
    boolean writesNext;
    boolean flag;
    boolean sawOther;

    Side(String name, boolean writesFirst) {
      this.name = name;
      writesNext = writesFirst;
    }

    String step(Side other) {
      String done = name + (writesNext ? " writes" : " reads");
      if (writesNext) {
        flag = true;
      } else {
        sawOther = other.flag;
      }
      writesNext = !writesNext;
      return done;
    }
  }

  static String verdict(Side a, Side b) {
    if (a.sawOther && b.sawOther) return "each sees the other";
    if (a.sawOther) return "A sees B";
    return b.sawOther ? "B sees A" : "NEITHER sees the other";
  }

  public static void main(String[] arguments) {
    boolean swapped = List.of(arguments).contains("swapped");
    for (String order : ORDERS) {
      Side a = new Side("A", !swapped);
      Side b = new Side("B", true);
      List<String> steps = order.chars().mapToObj(mover -> mover == 'A' ? a.step(b) : b.step(a)).toList();
      System.out.println(String.join(", ", steps) + ": " + verdict(a, b));
    }
  }
}
