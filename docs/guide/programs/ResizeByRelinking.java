/** A resize that changes the nodes' links leads a reader past the key that it is looking for. */
public class ResizeByRelinking {
  static final class Node {
    final int key;
    volatile Node next;

    Node(int key, Node next) {
      this.key = key;
      this.next = next;
    }
  }

  /** Bin 1 of 4 has the keys 1 and 5. */
  volatile Node[] table = {null, new Node(1, new Node(5, null)), null, null};

  void resize() {
    Node[] larger = new Node[2 * table.length];
    for (Node node : table) {
      while (node != null) {
        Node following = node.next;
        node.next = larger[node.key % larger.length];
        larger[node.key % larger.length] = node;
        node = following;
      }
    }
    table = larger;
  }

  boolean contains(int key, Runnable gap) {
    Node[] bins = table;
    Node node = bins[key % bins.length];
    gap.run(); // Any other thread may run here.
    while (node != null && node.key != key) node = node.next;
    return node != null;
  }

  public static void main(String[] arguments) {
    ResizeByRelinking map = new ResizeByRelinking();
    System.out.println("before the resize: " + map.contains(5, () -> {}));
    System.out.println("during the resize: " + map.contains(5, map::resize));
    System.out.println("after the resize: " + map.contains(5, () -> {}));
  }
}
