import java.util.*;
import java.util.concurrent.CopyOnWriteArrayList;

/** The first of three listeners takes itself off the list while it is being called. */
public class ListenerLeaves {
  static void announce(List<String> listeners) {
    for (String listener : listeners) {
      System.out.print(" " + listener);
      if (listener.equals("once")) listeners.remove(listener);
    }
  }

  public static void main(String[] arguments) {
    List<String> names = List.of("once", "log", "screen");
    for (List<String> list : List.of(new ArrayList<>(names), new CopyOnWriteArrayList<>(names))) {
      System.out.print(list.getClass().getSimpleName() + ":");
      try {
        announce(list);
        System.out.println();
      } catch (ConcurrentModificationException failure) {
        System.out.println(" ConcurrentModificationException");
      }
    }
  }
}
