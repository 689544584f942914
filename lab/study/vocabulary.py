"""What a scenario may declare and call, and the limits on its size."""

from dataclasses import dataclass

VERSIONS = ("1", "2")
MAX_BYTES = 1 << 20
MAX_THREADS = 64
MAX_OBJECTS = 100
MAX_TASKS = 200
MAX_STEPS = 5000
MAX_NAME = 40
UNBOUNDED = 2**31 - 1

# An argument's kind is one letter. The runners tell overloads apart by these.
KINDS = {
    "b": "true|false",
    "d": "TIMEOUT",
    "e": "ELEMENT",
    "i": "NUMBER",
    "p": "PERIOD",
    "w": "DELAY",
    "h": "THREAD",
    "t": "TASK",  # To be executed.
    "f": "TASK",  # To be given a future.
    "r": "TASK",  # One that exists.
    "k": "TASK",  # To be a ForkJoinTask.
    "s": "STAGE",  # A task that is a stage's function, and gives the stage its name.
    "o": "FUTURE",
    "x": "POOL",
}


@dataclass(frozen=True)
class Setting:
    name: str
    default: str | None = None
    numbers: range | None = None
    words: tuple[str, ...] = ()
    # The Javadoc's names for it.
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True)
class Class:
    settings: tuple[Setting, ...]
    # Each is a name, a slash and the kinds of its arguments.
    signatures: str

    def overloads(self, method: str) -> list[str]:
        pairs = (signature.split("/") for signature in self.signatures.split())
        return [kinds for name, kinds in pairs if name == method]

    def methods(self) -> list[str]:
        return list(dict.fromkeys(each.split("/")[0] for each in self.signatures.split()))


FAIR = Setting("fair", "false", words=("true", "false"))
CAPACITY = Setting("capacity", "unbounded", range(1, 1_000_001), ("unbounded",))
POLICIES = ("Abort", "CallerRuns", "Discard", "DiscardOldest")
CORE = Setting("core", None, range(MAX_THREADS + 1), aliases=("corePoolSize",))
LOCK = "lock/ lockInterruptibly/ tryLock/ tryLock/d unlock/ "
QUEUED = "getQueueLength/ hasQueuedThreads/ isFair/ "
NO_WAITING = (
    "add/e offer/e poll/ peek/ element/ remove/ remove/e contains/e size/ isEmpty/ clear/ "
)
QUEUE = NO_WAITING + "put/e offer/ed take/ poll/d remainingCapacity/ drainTo/ "
CONVERSIONS = ("tryConvertToWriteLock", "tryConvertToReadLock")
TAKE_A_STAMP = ("validate", "unlockWrite", "unlockRead", "unlock", *CONVERSIONS)
GIVE_A_STAMP = (
    *"writeLock readLock writeLockInterruptibly readLockInterruptibly".split(),
    *"tryWriteLock tryReadLock tryOptimisticRead".split(),
    *CONVERSIONS,
)
FUTURE = "get/ get/d cancel/b isDone/ isCancelled/ "
POOL = (
    "execute/t submit/f remove/r purge/ shutdown/ shutdownNow/ awaitTermination/d "
    "prestartCoreThread/ prestartAllCoreThreads/ setCorePoolSize/i allowsCoreThreadTimeOut/ "
    "getActiveCount/ getCompletedTaskCount/ getCorePoolSize/ getLargestPoolSize/ "
    "getMaximumPoolSize/ getPoolSize/ getTaskCount/ getQueue.size/ getQueue.isEmpty/ "
    "getQueue.remainingCapacity/ isShutdown/ isTerminating/ isTerminated/ "
)

CLASSES = {
    "ReentrantLock": Class(
        (FAIR,), LOCK + QUEUED + "getHoldCount/ isHeldByCurrentThread/ isLocked/"
    ),
    "ReentrantReadWriteLock": Class(
        (FAIR,),
        "".join(f"{side}.{each} " for side in ("readLock", "writeLock") for each in LOCK.split())
        + QUEUED
        + "getReadHoldCount/ getWriteHoldCount/ getReadLockCount/ isWriteLocked/ "
        "isWriteLockedByCurrentThread/",
    ),
    "Condition": Class(
        (Setting("lock"),), "await/ await/d awaitNanos/d awaitUninterruptibly/ signal/ signalAll/"
    ),
    "CountDownLatch": Class(
        (Setting("count", None, range(UNBOUNDED)),), "await/ await/d countDown/ getCount/"
    ),
    "Semaphore": Class(
        (Setting("permits", None, range(-1_000_000, UNBOUNDED + 1)), FAIR),
        QUEUED
        + "acquire/ acquire/i acquireUninterruptibly/ acquireUninterruptibly/i tryAcquire/ "
        "tryAcquire/i tryAcquire/d tryAcquire/id release/ release/i drainPermits/ "
        "availablePermits/",
    ),
    "CyclicBarrier": Class(
        (Setting("parties", None, range(1, UNBOUNDED)),),
        "await/ await/d reset/ isBroken/ getNumberWaiting/ getParties/",
    ),
    "ArrayBlockingQueue": Class((Setting("capacity", None, CAPACITY.numbers), FAIR), QUEUE),
    "LinkedBlockingQueue": Class((CAPACITY,), QUEUE),
    "LinkedBlockingDeque": Class(
        (CAPACITY,),
        QUEUE
        + "addFirst/e addLast/e putFirst/e putLast/e offerFirst/e offerLast/e "
        "takeFirst/ takeLast/ pollFirst/ pollLast/ peekFirst/ peekLast/",
    ),
    "PriorityBlockingQueue": Class((Setting("initialCapacity", "11", range(1, 1_000_001)),), QUEUE),
    "DelayQueue": Class((), QUEUE + "put/ew add/ew"),
    "SynchronousQueue": Class((FAIR,), QUEUE),
    "LinkedTransferQueue": Class(
        (),
        QUEUE
        + "transfer/e tryTransfer/e tryTransfer/ed hasWaitingConsumer/ getWaitingConsumerCount/",
    ),
    "ConcurrentLinkedQueue": Class((), NO_WAITING),
    "FutureTask": Class((), FUTURE + "run/"),
    "ThreadPoolExecutor": Class(
        (
            CORE,
            Setting("max", None, range(1, UNBOUNDED + 1), aliases=("maximumPoolSize",)),
            Setting("queue", "unbounded", range(1_000_001), ("unbounded",), ("workQueue",)),
            Setting("policy", "Abort", words=POLICIES, aliases=("handler",)),
            Setting("keepAlive", "1h", aliases=("keepAliveTime",)),
        ),
        POOL + "setMaximumPoolSize/i setKeepAliveTime/w allowCoreThreadTimeOut/b",
    ),
    "ScheduledThreadPoolExecutor": Class(
        (CORE,),
        POOL
        + "schedule/fw scheduleAtFixedRate/fwp scheduleWithFixedDelay/fwp "
        "setRemoveOnCancelPolicy/b setContinueExistingPeriodicTasksAfterShutdownPolicy/b "
        "setExecuteExistingDelayedTasksAfterShutdownPolicy/b",
    ),
    "ForkJoinPool": Class(
        (
            Setting("parallelism", None, range(1, MAX_THREADS + 1)),
            Setting("asyncMode", "false", words=("true", "false")),
        ),
        "execute/t submit/k shutdown/ shutdownNow/ awaitTermination/d getPoolSize/ "
        "getActiveThreadCount/ getQueuedTaskCount/ getQueuedSubmissionCount/ getStealCount/ "
        "isShutdown/ isTerminated/",
    ),
    "CompletableFuture": Class(
        (),
        FUTURE
        + "join/ complete/e completeExceptionally/ getNumberOfDependents/ thenApply/s "
        "thenApplyAsync/sx thenCombine/os applyToEither/os handle/s exceptionally/s",
    ),
    "ConcurrentHashMap": Class(
        (Setting("initialCapacity", "default", range(1001), ("default",)),),
        "get/e containsKey/e put/ei putIfAbsent/ei replace/ei remove/e merge/ei "
        "computeIfAbsent/eit size/ isEmpty/ clear/",
    ),
    "CopyOnWriteArrayList": Class(
        (),
        "add/e addIfAbsent/e remove/e contains/e get/i set/ie size/ clear/ iterator/ hasNext/ "
        "next/",
    ),
    "AtomicInteger": Class(
        (Setting("initialValue", "0", range(-UNBOUNDED - 1, UNBOUNDED + 1)),),
        "get/ set/i getAndSet/i compareAndSet/ii addAndGet/i incrementAndGet/ decrementAndGet/",
    ),
    "LongAdder": Class((), "add/i increment/ sum/ sumThenReset/"),
    "StampedLock": Class(
        (),
        "writeLock/ readLock/ writeLockInterruptibly/ readLockInterruptibly/ tryWriteLock/ "
        "tryWriteLock/d tryReadLock/ tryReadLock/d tryOptimisticRead/ getReadLockCount/ "
        "isWriteLocked/ " + " ".join(f"{name}/ {name}/i" for name in TAKE_A_STAMP),
    ),
    "Phaser": Class(
        (Setting("parties", "0", range(1 << 16)), Setting("parent", "-", words=("-",))),
        "register/ bulkRegister/i arrive/ arriveAndDeregister/ arriveAndAwaitAdvance/ "
        "awaitAdvance/i awaitAdvanceInterruptibly/i awaitAdvanceInterruptibly/id "
        "forceTermination/ getPhase/ getUnarrivedParties/ isTerminated/",
    ),
    "Exchanger": Class((), "exchange/e exchange/ed"),
}
SINCE_VERSION_2 = list(CLASSES)[list(CLASSES).index("ForkJoinPool"):]
POOLS = ("ThreadPoolExecutor", "ScheduledThreadPoolExecutor", "ForkJoinPool")
# The class of the object that a task's name comes to stand for, by the kind of argument.
FUTURES = {"f": "Future", "k": "ForkJoinTask", "s": "CompletableFuture"}

# A task that ends by itself, each time after its duration.
TASK = Class((Setting("duration"),), "")
# What a pool returns for a task. It takes the task's name, and is never declared.
SUBMITTED = Class((), FUTURE)
FORKED = Class((), FUTURE + "join/")
COMMANDS = Class(
    (),
    (
        "interrupt/h interrupted/ isInterrupted/h join/h park/ parkNanos/d unpark/h "
        "sleep/d finish/r fail/r advance/w continue/ step/"
    ),
)
# The commands that make no call, and so do not need a free thread.
CONTROLS = ("advance", "continue", "step", "until")


def class_named(name: str) -> Class:
    return CLASSES.get(name, FORKED if name == "ForkJoinTask" else SUBMITTED)


def usage(method: str, kinds: str) -> str:
    return " ".join([method, *(KINDS[kind] for kind in kinds)])
