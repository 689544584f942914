import java.util.ArrayDeque;
import java.util.Queue;

/** A delay queue that keeps the order of arrival, so that a late element hides one that is due. */
public class DelayInArrivalOrder {
  record Entry(String name, long deadline) {}

  final Queue<Entry> entries = new ArrayDeque<>();
  long now = 0; // In seconds. main moves this clock by hand.

  synchronized void put(String name, long delay) {
    entries.add(new Entry(name, now + delay));
  }

  synchronized String poll() {
    Entry head = entries.peek();
    if (head == null || head.deadline() > now) return null;
    return entries.remove().name();
  }

  public static void main(String[] arguments) {
    DelayInArrivalOrder queue = new DelayInArrivalOrder();
    queue.put("slow", 60);
    queue.put("quick", 1);
    queue.now = 2;
    System.out.println("at 2 s: " + queue.poll());
    queue.now = 60;
    System.out.println("at 60 s: " + queue.poll() + ", " + queue.poll());
  }
}
