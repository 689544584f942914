import java.util.concurrent.atomic.AtomicStampedReference;

/** A stack whose nodes are used again. A pop that was overtaken brings a popped node back. */
public class StackWithAba {
  static final class Node {
    final String name;
    Node next;

    Node(String name) {
      this.name = name;
    }
  }

  final AtomicStampedReference<Node> top = new AtomicStampedReference<>(null, 0);

  /** With 0 the stamp never changes, so `top` is as good as a plain AtomicReference. */
  final int step;

  StackWithAba(int step) {
    this.step = step;
  }

  void push(Node node) {
    int[] stamp = new int[1];
    do {
      node.next = top.get(stamp);
    } while (!top.compareAndSet(node.next, node, stamp[0], stamp[0] + step));
  }

  Node pop(Runnable gap) {
    for (int[] stamp = new int[1]; ; gap = () -> {}) {
      Node first = top.get(stamp);
      Node second = first.next;
      gap.run(); // Any other thread may run here.
      if (top.compareAndSet(first, second, stamp[0], stamp[0] + step)) return first;
    }
  }

  public static void main(String[] arguments) {
    for (int step = 0; step < 2; step++) {
      StackWithAba stack = new StackWithAba(step);
      for (String name : "c b a".split(" ")) stack.push(new Node(name));
      stack.pop(() -> {
        Node a = stack.pop(() -> {});
        stack.pop(() -> {});
        stack.push(a);
      });
      System.out.print(step == 0 ? "without a stamp:" : "with a stamp:");
      for (Node node = stack.top.getReference(); node != null; node = node.next)
        System.out.print(" " + node.name);
      System.out.println();
    }
  }
}
