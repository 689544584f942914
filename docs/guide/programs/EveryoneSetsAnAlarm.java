import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.Delayed;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** A delay queue with no leader, in which every consumer waits with a timeout. */
public class EveryoneSetsAnAlarm {
  final PriorityQueue<Delayed> heap = new PriorityQueue<>();

  synchronized void put(Delayed element) {
    heap.add(element);
    notifyAll();
  }

  synchronized Delayed take() throws InterruptedException {
    while (heap.isEmpty() || nanosLeft() > 0) {
      if (heap.isEmpty()) wait();
      else TimeUnit.NANOSECONDS.timedWait(this, nanosLeft());
    }
    return heap.remove();
  }

  long nanosLeft() {
    return heap.element().getDelay(TimeUnit.NANOSECONDS);
  }

  record Element(long deadline) implements Delayed {
    public long getDelay(TimeUnit unit) {
      return unit.convert(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    }

    public int compareTo(Delayed other) {
      return Long.signum(deadline - ((Element) other).deadline);
    }
  }

  /** Starts three consumers, each once the one before it waits, and gives their states. */
  static List<Thread.State> threeConsumers(Callable<Delayed> take) {
    List<Thread.State> states = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      Thread consumer = new Thread(new FutureTask<>(take));
      consumer.setDaemon(true);
      consumer.start();
      Thread.State state;
      do {
        Thread.yield();
        state = consumer.getState();
      } while (state != Thread.State.WAITING && state != Thread.State.TIMED_WAITING);
      states.add(state);
    }
    return states;
  }

  public static void main(String[] arguments) {
    Delayed inAnHour = new Element(System.nanoTime() + TimeUnit.HOURS.toNanos(1));
    EveryoneSetsAnAlarm ours = new EveryoneSetsAnAlarm();
    ours.put(inAnHour);
    System.out.println("our queue:  " + threeConsumers(ours::take));
    DelayQueue<Delayed> real = new DelayQueue<>();
    real.put(inAnHour);
    System.out.println("DelayQueue: " + threeConsumers(real::take));
  }
}
