import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.PriorityBlockingQueue;

/** Counts the comparisons of a priority queue that searches a list, and those of a heap. */
public class PriorityByScanning {
  static int comparisons = 0;
  static final Comparator<Integer> order = (left, right) -> {
    comparisons++;
    return Integer.compare(left, right);
  };

  final List<Integer> elements = new ArrayList<>();

  synchronized void put(Integer element) {
    elements.add(element);
    notify();
  }

  synchronized Integer take() throws InterruptedException {
    while (elements.isEmpty()) wait();
    int least = 0;
    for (int i = 1; i < elements.size(); i++) {
      if (order.compare(elements.get(i), elements.get(least)) < 0) least = i;
    }
    return elements.remove(least);
  }

  public static void main(String[] arguments) throws InterruptedException {
    // i * 389 % 1000 gives each number below 1000 once, in a mixed order.
    PriorityByScanning list = new PriorityByScanning();
    for (int i = 0; i < 1000; i++) list.put(i * 389 % 1000);
    for (int i = 0; i < 1000; i++) list.take();
    System.out.println("comparisons with a list: " + comparisons);

    comparisons = 0;
    PriorityBlockingQueue<Integer> heap = new PriorityBlockingQueue<>(11, order);
    for (int i = 0; i < 1000; i++) heap.put(i * 389 % 1000);
    for (int i = 0; i < 1000; i++) heap.take();
    System.out.println("comparisons with a heap: " + comparisons);
  }
}
