import java.util.concurrent.atomic.AtomicReference;

/** A queue whose poll unlinks its node at once, and so can lose a node that is being appended. */
public class UnlinkAtOnce {
  record Cell(String element, AtomicReference<Cell> next) {}

  final Cell dummy = new Cell(null, new AtomicReference<>());

  boolean offer(String element) {
    Cell added = new Cell(element, new AtomicReference<>());
    Cell cell = dummy;
    while (true) {
      Cell after = cell.next.get();
      if (after != null) cell = after;
      else if (cell.next.compareAndSet(null, added)) return true;
    }
  }

  String poll(Runnable gap) {
    while (true) {
      Cell first = dummy.next.get();
      if (first == null) return null;
      Cell second = first.next.get();
      gap.run(); // Any other thread may run here.
      if (dummy.next.compareAndSet(first, second)) return first.element;
    }
  }

  public static void main(String[] arguments) {
    UnlinkAtOnce queue = new UnlinkAtOnce();
    queue.offer("a");
    Runnable producer = () -> System.out.println("offer(b) returned " + queue.offer("b"));
    System.out.println("poll returned " + queue.poll(() -> runOnAnotherThread(producer)));
    System.out.println("poll returned " + queue.poll(() -> {}));
  }

  static void runOnAnotherThread(Runnable work) {
    Thread thread = new Thread(work);
    thread.start();
    try {
      thread.join();
    } catch (InterruptedException interrupt) {
      throw new IllegalStateException(interrupt);
    }
  }
}
