import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Elements and requests in separate lists, so that an element and a request can miss each other. */
public class TransferWithTwoLists {
  final Queue<String> elements = new ConcurrentLinkedQueue<>();
  final Queue<CompletableFuture<String>> requests = new ConcurrentLinkedQueue<>();

  void put(String element) {
    CompletableFuture<String> request = requests.poll();
    gap.run(); // Any other thread may run here.
    if (request != null) request.complete(element);
    else elements.add(element);
  }

  String take() {
    String element = elements.poll();
    if (element != null) return element;
    CompletableFuture<String> request = new CompletableFuture<>();
    requests.add(request);
    return request.join();
  }

  final Thread consumer = new Thread(this::take);

  final Runnable gap = () -> {
    consumer.setDaemon(true);
    consumer.start();
    while (requests.isEmpty() || consumer.getState() != Thread.State.WAITING) Thread.yield();
  };

  public static void main(String[] arguments) {
    TransferWithTwoLists queue = new TransferWithTwoLists();
    queue.put("a");
    System.out.println("elements: " + queue.elements);
    System.out.println("consumers that wait: " + queue.requests.size());
  }
}
