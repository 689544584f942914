/** A read-write lock that admits every reader, so that overlapping readers keep a writer out. */
public class ReadersStarveWriter {
  int readers;
  boolean writing;

  synchronized void lockRead() throws InterruptedException {
    while (writing) wait();
    readers++;
  }

  synchronized void unlockRead() {
    if (--readers == 0) notifyAll();
  }

  synchronized void lockWrite() throws InterruptedException {
    while (writing || readers > 0) wait();
    writing = true;
  }

  public static void main(String[] arguments) throws InterruptedException {
    ReadersStarveWriter lock = new ReadersStarveWriter();
    lock.lockRead();
    Thread writer = new Thread(() -> {
      try {
        lock.lockWrite();
      } catch (InterruptedException unexpected) {
        throw new AssertionError(unexpected);
      }
    });
    writer.setDaemon(true);
    writer.start();
    while (writer.getState() != Thread.State.WAITING) Thread.yield();

    // This lock does not know who reads, so one thread can play every reader.
    int later = 0;
    for (; later < 1000; later++) {
      lock.lockRead(); // The next reader comes in,
      lock.unlockRead(); // and only then does the one before it leave.
    }
    System.out.println("readers that came after the writer, and got in: " + later);
    System.out.println("the writer has the lock: " + lock.writing);
  }
}
