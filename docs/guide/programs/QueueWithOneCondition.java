import java.util.ArrayDeque;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** A queue of capacity 1 whose producers and consumers share a condition, and wake the wrong thread. */
public class QueueWithOneCondition {
  final ArrayDeque<String> elements = new ArrayDeque<>();
  final ReentrantLock lock = new ReentrantLock();
  final Condition changed = lock.newCondition();

  void put(String element) {
    lock.lock();
    while (elements.size() == 1) changed.awaitUninterruptibly();
    elements.add(element);
    changed.signal();
    lock.unlock();
  }

  String take() {
    lock.lock();
    while (elements.isEmpty()) changed.awaitUninterruptibly();
    String element = elements.remove();
    changed.signal();
    lock.unlock();
    return element;
  }

  static Thread start(Runnable body) {
    Thread thread = new Thread(body);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  void waitForWaiters(int wanted) {
    for (int seen = -1; seen != wanted; Thread.yield()) {
      lock.lock();
      seen = lock.getWaitQueueLength(changed);
      lock.unlock();
    }
  }

  public static void main(String[] arguments) throws InterruptedException {
    QueueWithOneCondition queue = new QueueWithOneCondition();
    Thread a = start(() -> System.out.println("A took " + queue.take()));
    queue.waitForWaiters(1);
    start(() -> System.out.println("B took " + queue.take()));
    queue.waitForWaiters(2);
    start(() -> {
      queue.lock.lock(); // Keeps A out between the two calls, as a slow wake-up would.
      queue.put("a");
      queue.put("b");
      queue.lock.unlock();
    });
    a.join();
    queue.waitForWaiters(2);
    System.out.println("elements in the queue: " + queue.elements.size());
    System.out.println("B waits for an element, and P waits for room");
  }
}
