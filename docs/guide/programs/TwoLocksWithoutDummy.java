/** A list with a lock for each end and no dummy node, which loses an element. */
public class TwoLocksWithoutDummy {
  static class Cell {
    String element;
    volatile Cell next;
  }

  final Object putLock = new Object();
  final Object takeLock = new Object();
  volatile Cell first;
  volatile Cell last;
  Runnable gap = () -> {};

  void put(String element) {
    Cell cell = new Cell();
    cell.element = element;
    synchronized (putLock) {
      if (last == null) first = cell;
      else last.next = cell;
      last = cell;
    }
  }

  String poll() {
    synchronized (takeLock) {
      Cell cell = first;
      if (cell == null) return null;
      Cell second = cell.next;
      gap.run(); // Any other thread may run here.
      first = second;
      if (second == null) last = null;
      return cell.element;
    }
  }

  public static void main(String[] arguments) {
    TwoLocksWithoutDummy queue = new TwoLocksWithoutDummy();
    queue.put("a");
    queue.gap = () -> {
      Thread producer = new Thread(() -> queue.put("b"));
      producer.start();
      while (producer.isAlive()) Thread.yield();
      System.out.println("put b has returned");
    };
    System.out.println("poll gives " + queue.poll());
    System.out.println("poll gives " + queue.poll());
  }
}
