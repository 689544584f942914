/** A list that appends with two plain writes, and so loses one of two nodes that arrive together. */
public class AppendWithoutCas {
  static class Cell {
    String name;
    volatile Cell next;
  }

  final Cell dummy = new Cell();
  volatile Cell tail = dummy;

  void append(String name, Runnable gap) {
    Cell cell = new Cell();
    cell.name = name;
    Cell last = tail;
    gap.run(); // Any other thread may run here.
    last.next = cell;
    tail = cell;
  }

  public static void main(String[] arguments) {
    AppendWithoutCas list = new AppendWithoutCas();
    list.append("A", () -> {
      Thread b = new Thread(() -> list.append("B", () -> {}));
      b.start();
      while (b.isAlive()) Thread.yield();
      System.out.println("B has appended its node");
    });
    System.out.println("A has appended its node");
    StringBuilder names = new StringBuilder();
    for (Cell cell = list.dummy.next; cell != null; cell = cell.next) names.append(' ').append(cell.name);
    System.out.println("nodes in the list:" + names);
  }
}
