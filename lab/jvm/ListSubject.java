import java.util.*;
import java.util.concurrent.CopyOnWriteArrayList;

/** A CopyOnWriteArrayList of the scenario, as in lab/runner/collections.cc. */
final class ListSubject implements Subject {
  private final CopyOnWriteArrayList<String> list = new CopyOnWriteArrayList<>();

  /** Each thread's latest. */
  private final Map<String, ListIterator<String>> iterators = new TreeMap<>();

  public String call(World world, String name, List<String> words) {
    String thread = Participant.current().getName();
    String last = words.isEmpty() ? "" : words.get(words.size() - 1);
    String element = last.startsWith("e") ? Subject.labelOf(last) : null;
    int index = words.isEmpty() ? 0 : (int) Subject.numberOf(words.get(0));
    try {
      return String.valueOf(switch (name) {
        case "add" -> list.add(element);
        case "addIfAbsent" -> list.addIfAbsent(element);
        case "remove" -> list.remove(element);
        case "contains" -> list.contains(element);
        case "get" -> list.get(index);
        case "set" -> list.set(index, element);
        case "size" -> list.size();
        case "hasNext" -> iterators.get(thread).hasNext();
        case "next" -> iterators.get(thread).next();
        default -> {
          if (name.equals("clear")) list.clear();
          else iterators.put(thread, list.listIterator());
          yield "";
        }
      });
    } catch (ArrayIndexOutOfBoundsException subclass) {
      throw new IndexOutOfBoundsException(); // The Javadoc promises only this.
    }
  }

  public void report(World world) {
    Inspector.list("elements", list);
    iterators.forEach((thread, iterator) -> {
      List<Object> snapshot = Arrays.asList(Inspector.<Object[]>read(iterator, "snapshot"));
      Inspector.list(
          thread + "'s iterator", snapshot.subList(iterator.nextIndex(), snapshot.size()));
    });
  }
}
