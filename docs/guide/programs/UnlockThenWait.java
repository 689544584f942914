import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/** A condition whose waiter unlocks before it joins the list, and so can miss its signal. */
public class UnlockThenWait {
  final ReentrantLock lock = new ReentrantLock();
  final Queue<Thread> waiters = new ConcurrentLinkedQueue<>();

  void await() {
    Thread me = Thread.currentThread();
    lock.unlock();
    gap.run(); // Any other thread may run here.
    waiters.add(me);
    while (waiters.contains(me)) LockSupport.park();
    lock.lock();
  }

  void signal() {
    Thread first = waiters.poll();
    if (first != null) LockSupport.unpark(first);
  }

  String item;

  void take() {
    lock.lock();
    while (item == null) await();
    System.out.println("the consumer has " + item);
    lock.unlock();
  }

  void put() {
    lock.lock();
    item = "a letter";
    System.out.println("the producer signals; waiters on the list: " + waiters.size());
    signal();
    lock.unlock();
  }

  final Runnable gap = () -> {
    Thread producer = new Thread(this::put);
    producer.start();
    while (producer.isAlive()) Thread.yield();
  };

  public static void main(String[] arguments) {
    UnlockThenWait box = new UnlockThenWait();
    Thread consumer = new Thread(box::take);
    consumer.setDaemon(true);
    consumer.start();
    while (box.waiters.isEmpty() || consumer.getState() != Thread.State.WAITING) Thread.yield();
    System.out.println("the box holds " + box.item);
    System.out.println("the consumer is parked");
  }
}
