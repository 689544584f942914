import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/** A queue with links in both directions, of which only the backward ones are always complete. */
public class WalkBothWays {
  static class Place {
    final String name;
    volatile Place prev;
    volatile Place next;

    Place(String name) {
      this.name = name;
    }
  }

  final Place head = new Place("head");
  final AtomicReference<Place> tail = new AtomicReference<>(head);
  Runnable gap = () -> {};

  void append(Place place) {
    do {
      place.prev = tail.get();
    } while (!tail.compareAndSet(place.prev, place));
    gap.run(); // Any other thread may run here.
    place.prev.next = place;
  }

  List<String> forwards() {
    List<String> found = new ArrayList<>();
    for (Place at = head.next; at != null; at = at.next) found.add(at.name);
    return found;
  }

  List<String> backwards() {
    List<String> found = new ArrayList<>();
    for (Place at = tail.get(); at != head; at = at.prev) found.add(at.name);
    return found;
  }

  public static void main(String[] arguments) {
    WalkBothWays queue = new WalkBothWays();
    queue.gap = () -> {
      queue.gap = () -> {};
      queue.append(new Place("C"));
      System.out.println("a walk from the head finds " + queue.forwards());
      System.out.println("a walk from the tail finds " + queue.backwards());
    };
    queue.append(new Place("B"));
  }
}
