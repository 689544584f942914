import java.util.Comparator;
import java.util.concurrent.PriorityBlockingQueue;

/** Jobs of equal priority leave a heap in order of arrival only if the order says so. */
public class PriorityTies {
  record Job(String name, int priority, long sequence) {}

  static String putAndTake(Comparator<Job> order) throws InterruptedException {
    PriorityBlockingQueue<Job> queue = new PriorityBlockingQueue<>(11, order);
    long sequence = 0;
    for (String name : "a b c d".split(" ")) queue.put(new Job(name, 5, sequence++));
    String names = "";
    while (!queue.isEmpty()) names += " " + queue.take().name();
    return names;
  }

  public static void main(String[] arguments) throws InterruptedException {
    Comparator<Job> byPriority = Comparator.comparingInt(Job::priority);
    Comparator<Job> thenByArrival = byPriority.thenComparingLong(Job::sequence);
    System.out.println("by priority alone:" + putAndTake(byPriority));
    System.out.println("by priority, and then by sequence number:" + putAndTake(thenByArrival));
  }
}
