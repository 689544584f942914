import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/** Brings a thread into each of the six states. It would never end if a state were not the expected one. */
public class ThreadStates {
  static Thread show(String doing, Thread.State expected, Runnable work) {
    Thread thread = new Thread(work);
    thread.setDaemon(true);
    thread.start();
    while (thread.getState() != expected) Thread.yield();
    System.out.println(doing + ": " + expected);
    return thread;
  }

  public static void main(String[] arguments) throws InterruptedException {
    System.out.println("not started: " + new Thread(() -> {}).getState());
    System.out.println("running: " + Thread.currentThread().getState());

    ReentrantLock lock = new ReentrantLock();
    lock.lock();
    show("waiting for a ReentrantLock", Thread.State.WAITING, lock::lock);
    show("in parkNanos", Thread.State.TIMED_WAITING, () -> {
      while (true) LockSupport.parkNanos(3_600_000_000_000L);
    });

    Object monitor = new Object();
    Thread blocked;
    synchronized (monitor) {
      blocked = show("waiting to enter synchronized", Thread.State.BLOCKED, () -> {
        synchronized (monitor) {
          // Getting in is all that it wants.
        }
      });
      blocked.interrupt();
      System.out.println("the same thread after an interrupt: " + blocked.getState());
    }
    blocked.join();
    System.out.println("finished: " + blocked.getState());
  }
}
