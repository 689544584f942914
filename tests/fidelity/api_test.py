"""Every public and protected method that `javap` lists is ported, or omitted for a stated reason.

A method is ported if a `@java` tag names it, or names the method that it overrides.
"""

import re
import subprocess
import unittest

from tools.lib.java_tags import read_omissions, read_tags, simplify_parameters

CLASSES = {
    "java.lang": "Runnable Thread",
    "java.util.concurrent.locks": """
        AbstractOwnableSynchronizer AbstractQueuedSynchronizer
        AbstractQueuedSynchronizer$ConditionObject Condition Lock LockSupport ReadWriteLock
        ReentrantLock ReentrantReadWriteLock ReentrantReadWriteLock$ReadLock
        ReentrantReadWriteLock$WriteLock StampedLock""",
    "java.util.concurrent.atomic": """
        AtomicBoolean AtomicInteger AtomicIntegerArray AtomicLong AtomicLongArray
        AtomicMarkableReference AtomicReference AtomicStampedReference DoubleAccumulator DoubleAdder
        LongAccumulator LongAdder""",
    "java.util.concurrent": """
        AbstractExecutorService ArrayBlockingQueue BlockingDeque BlockingQueue Callable
        CompletableFuture ConcurrentLinkedQueue CountDownLatch CountedCompleter CyclicBarrier
        Delayed DelayQueue Executor ExecutorCompletionService Executors ExecutorService ForkJoinPool
        ForkJoinPool$ForkJoinWorkerThreadFactory ForkJoinPool$ManagedBlocker ForkJoinTask
        ForkJoinWorkerThread Future FutureTask LinkedBlockingDeque LinkedBlockingQueue
        LinkedTransferQueue PriorityBlockingQueue RecursiveAction RecursiveTask
        RejectedExecutionHandler ThreadLocalRandom ConcurrentHashMap ConcurrentHashMap$KeySetView
        CopyOnWriteArrayList CopyOnWriteArraySet Exchanger Phaser
        RunnableFuture RunnableScheduledFuture ScheduledExecutorService ScheduledThreadPoolExecutor
        Semaphore SynchronousQueue ThreadFactory ThreadPoolExecutor ThreadPoolExecutor$AbortPolicy
        ThreadPoolExecutor$CallerRunsPolicy ThreadPoolExecutor$DiscardOldestPolicy
        ThreadPoolExecutor$DiscardPolicy TimeUnit TransferQueue""",
}
ANCESTORS = "AbstractCollection AbstractQueue Collection Deque Queue"


def javap():
    """Each class's supertypes and methods, by its simple name."""
    names = [f"{package}.{name}" for package, listed in CLASSES.items() for name in listed.split()]
    names += [f"java.util.{name}" for name in ANCESTORS.split()]
    text = subprocess.check_output(["javap", "-protected", "-v", *names], text=True)
    classes = {}
    for block in text.split("\nClassfile "):
        header = re.search(r"^public .*(?:class|interface) (.*)", block, re.MULTILINE)[1]
        name, *parents = re.findall(r"java[\w.]*\.([\w$]+)", re.sub(r"<.*?>+", "", header))
        methods = re.findall(r"^  (?:public|protected) .*?(\w+)\((.*)\).*\n.*\n +flags: (.*)",
                             block, re.MULTILINE)
        classes[name.replace("$", ".")] = parents, [
            f"{method}({simplify_parameters(parameters.replace('...', '[]'))})"
            for method, parameters, flags in methods if "ACC_SYNTHETIC" not in flags]
    # javap shows the outer instance that javac passes to an inner class.
    inner = classes["AbstractQueuedSynchronizer.ConditionObject"][1]
    inner[inner.index("ConditionObject(AbstractQueuedSynchronizer)")] = "ConditionObject()"
    return classes


JAVA = javap()


def lineage(name):
    return [name] + [each for parent in JAVA.get(name, [[]])[0] for each in lineage(parent)]


def unaccounted(tagged):
    omissions = read_omissions()
    return [f"{name}#{method}"
            for name, (_, methods) in JAVA.items() if name not in ANCESTORS.split()
            for method in methods
            if not any(f"{owner}#{method}" in tagged for owner in lineage(name))
            and not any(omission.covers(f"{name}#{method}") for omission in omissions)]


class Api(unittest.TestCase):
    maxDiff = None
    tagged = {tag.name for tag in read_tags() if tag.engine == "java"}

    def test_every_method_is_ported_or_omitted(self):
        self.assertEqual(unaccounted(self.tagged), [])

    def test_a_missing_method_is_noticed(self):
        for name in "Semaphore#drainPermits()", "DelayQueue#DelayQueue(Collection)":
            self.assertIn(name, unaccounted(self.tagged - {name}))


unittest.main()
