/** Hands the turn from one thread to another, without the classes that are being watched. */
final class Signal {
  private boolean raised;

  synchronized void raise() {
    raised = true;
    notify();
  }

  synchronized void await() {
    try {
      while (!raised) wait();
    } catch (InterruptedException interrupt) {
      throw new IllegalStateException("nothing sets the JVM's own interrupt flag", interrupt);
    }
    raised = false;
  }
}
