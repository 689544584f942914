"""Where the port's calls differ from the JDK's on purpose. `--departures` lists them."""

from dataclasses import dataclass

# What is not compared: the call itself, or the calls that it makes.
NOTHING, CALL, INSIDE, BOTH = range(4)

# The lab neither shows these nor pauses at them.
NO_POINTS = " ".join(
    [
        # Interfaces, whose C++ forms only pass a call on, and what is not in the package.
        (
            "Runnable#* Callable#* Collection#* Condition#* Future#* Iterable#* Queue#* Deque#*"
            " BlockingQueue#* BlockingDeque#[!a]* TransferQueue#* ExecutorService#*"
            " ScheduledExecutorService#* Executors* Thread#* Throwable#* TimeUnit#* PriorityQueue#*"
            " *Exception#* *#toString"
        ),
        # Each is one step.
        "Atomic*#* Double*#* LongAccumulator#*",
        # These only read or write a field.
        "*#getState *#setState AbstractOwnableSynchronizer#* LockSupport#set*Blocker",
        # A heap's arithmetic, which several classes share in the port, and which runs under a lock.
        "*#sift* *#heapify *#setIndex *#compareTo",
    ]
)

# These classes have many small helpers, so the lab looks only at the methods that are listed.
ONLY_POINTS = {
    "ForkJoinPool": (
        "externalPush submissionQueue signalWork createWorker registerWorker deregisterWorker"
        " runWorker scan awaitWork helpJoin tryCompensate uncompensate compensatedBlock"
        " tryTerminate push lockedPush tryPoll topLevelExec casSlotToNull"
    ),
    "ForkJoinTask": "doExec awaitDone setDone trySetCancelled trySetThrown",
    "CompletableFuture": (
        "postComplete cleanStack tryPushStack pushStack unipush bipush orpush tryFire claim"
        " waitingGet timedGet"
    ),
    "ConcurrentHashMap": (
        "get putVal replaceNode clear computeIfAbsent merge initTable addCount helpTransfer"
        " transfer tryPresize treeifyBin casTabAt setTabAt putTreeVal removeTreeNode"
    ),
    "CopyOnWriteArrayList": "add addIfAbsent remove set clear setArray",
    "LongAdder": "add",
    "Striped64": "casBase cas longAccumulate casCellsBusy",
    "StampedLock": (
        "writeLock readLock unlockWrite unlockRead validate tryAcquireWrite tryAcquireRead"
        " acquireWrite acquireRead releaseWrite signalNext signalCowaiters casTail cancelAcquire"
        " cancelCowaiter cleanQueue"
    ),
    "Phaser": (
        "doRegister doArrive arriveAndAwaitAdvance onAdvance internalAwaitAdvance releaseWaiters"
        " abortWait"
    ),
    "Exchanger": "exchange slotExchange arenaExchange",
    "CopyOnWriteArraySet": "",
    "CompletionStage": "",
    "CountedCompleter": "",
    "ForkJoinWorkerThread": "",
    "RecursiveAction": "",
    "RecursiveTask": "",
    "ThreadLocalRandom": "",
}


@dataclass(frozen=True)
class Departure:
    # Patterns for the methods, and for those that call them if that matters.
    methods: str
    callers: str
    mark: int
    reason: str
    # Whether other threads may see a difference while one stands inside such a call.
    shows: bool = False


AQS = "AbstractQueuedSynchronizer"
LINKED_TRANSFER = "LinkedTransferQueue"

DEPARTURES = [
    Departure(
        f"{AQS}#signalNext",
        f"{AQS}#release*",
        CALL,
        (
            "the port's release skips the queue unless a thread has asked to be woken, and one"
            " request sends only one releaser"
        ),
        shows=True,
    ),
    Departure(
        f"{AQS}#getFirstQueuedThread",
        f"{AQS}#hasQueuedPredecessors",
        BOTH,
        "the port's hasQueuedPredecessors returns at once if the queue is empty",
    ),
    Departure(
        f"{AQS}#tryInitializeHead",
        "",
        BOTH,
        "the port's await makes the queue's first node, so that signal needs no memory",
    ),
    Departure(
        f"{AQS}.Node#casNext",
        f"{AQS}#cleanQueue",
        CALL,
        "the port's cleanQueue leaves the link alone if there is no successor (JDK-8386085)",
    ),
    Departure(
        f"{AQS}.Node#getAndUnsetStatus",
        f"{AQS}#signalNext*",
        CALL,
        "the head's link in the port may still lead to a cancelled node (JDK-8386085)",
    ),
    Departure(
        "*#canReacquire",
        "",
        BOTH,
        "after a wake-up that was not a signal, the JDK's await parks again inside managedBlock",
    ),
    Departure(
        f"{LINKED_TRANSFER}#sweep",
        "",
        BOTH,
        "after a wake-up that was not a match, the JDK's waiter parks again inside managedBlock",
    ),
    Departure(
        "CountDownLatch#getCount",
        "CountDownLatch#await",
        BOTH,
        "the port's await looks at the count first, to know if the destructor must wait for it",
    ),
    Departure(
        "*#isLocked *#isWriteLocked *#sharedCount *#getOwner",
        "*Sync#tryRelease *#throw*",
        BOTH,
        "the port's exception says who holds the lock",
    ),
    Departure(
        "*#sharedCount",
        "*#fullTryAcquireShared",
        CALL,
        "the port reserves the memory for a read hold before it takes the hold",
    ),
    Departure(
        "ReentrantLock#isHeldByCurrentThread",
        "LinkedBlockingQueue#fullyLock",
        BOTH,
        "the port refuses a call from drainTo's target, which would deadlock",
    ),
    Departure(
        "ReentrantLock#isHeldByCurrentThread",
        "CyclicBarrier#dowait",
        BOTH,
        "the port refuses an await from the barrier's own action",
    ),
    Departure(
        "CyclicBarrier#breakBarrier CyclicBarrier#nextGeneration",
        "CyclicBarrier#reset",
        NOTHING,
        "the port's barrier has no generation to break until a round's first thread arrives",
        shows=True,
    ),
    Departure(
        "PriorityBlockingQueue#tryGrow",
        "",
        BOTH,
        "the port's clear gives the array back, so it may have to grow sooner",
        shows=True,
    ),
    Departure(
        f"{LINKED_TRANSFER}.Node#casItem",
        f"{LINKED_TRANSFER}#awaitMatch",
        CALL,
        (
            "the port's waiter gives up with a mark of its own, since a node that pointed to itself"
            " would leak"
        ),
    ),
    Departure(
        "*Node#forgetWaiter *#advanceHead",
        "SynchronousQueue.*#transfer",
        CALL,
        "a matched waiter of the port's always tidies up, where the JDK's first asks if it need",
    ),
    Departure(
        "*QNode#casItem",
        "SynchronousQueue.*#transfer",
        CALL,
        "the port finds that a node is cancelled by failing to set its item",
    ),
    Departure(
        "*ScheduledFutureTask#cancel",
        "*#reExecutePeriodic *ScheduledFutureTask#run",
        BOTH,
        (
            "the port cancels a task that cannot run again once reExecutePeriodic has returned,"
            " since that may destroy the pool"
        ),
    ),
    Departure(
        "AbstractQueue#* BlockingDeque#add*",
        "",
        CALL,
        "the port has one add, remove and element for all queues, where Java overrides some",
    ),
    Departure(
        f"{LINKED_TRANSFER}#offer", "AbstractQueue#add", CALL, "the port's add is always an offer"
    ),
    Departure(
        "*#size",
        "AbstractQueue#add BlockingDeque#add*",
        BOTH,
        "the port's exception says how full the queue is, and takes its lock to find out",
        shows=True,
    ),
    Departure("SynchronousQueue#size", "", CALL, "the port's isEmpty asks for the size"),
    Departure(
        (
            "PriorityBlockingQueue#dequeue LinkedBlockingDeque#unlinkFirst"
            " LinkedBlockingDeque#unlinkLast"
        ),
        "",
        CALL,
        "the port does not call these on an empty queue, since it has no null to return",
    ),
    Departure(
        "PriorityBlockingQueue#indexOf PriorityBlockingQueue#removeAt",
        "DelayQueue#*",
        BOTH,
        "the port's DelayQueue shares its heap with PriorityBlockingQueue",
    ),
    Departure(
        "ReentrantLock#lock ReentrantLock#lockInterruptibly",
        "LinkedBlockingDeque#put* LinkedBlockingDeque#take*",
        BOTH,
        "the port's deque takes its lock interruptibly (JDK-8355726)",
        shows=True,
    ),
    Departure(
        "*#drainTo *#forEach *#toArray",
        "",
        INSIDE,
        (
            "the port has one drainTo and one toArray, which reach each queue through a walk of"
            " its own"
        ),
        shows=True,
    ),
    Departure(
        "*Node#isMatched *Node#isCancelled *Node#isOffList",
        "",
        BOTH,
        "the port's dual queues keep a node's state in other fields, and look at it more often",
    ),
    Departure(
        "*#size",
        "ThreadPoolExecutor#shutdownNow",
        BOTH,
        "the port's shutdownNow first makes room for the tasks that it returns",
        shows=True,
    ),
    Departure(
        "ReentrantLock#unlock",
        "ThreadPoolExecutor#shutdown ThreadPoolExecutor#getTaskCount",
        BOTH,
        "the port lets go of mainLock before it runs onShutdown or asks the queue",
        shows=True,
    ),
    Departure(
        "*#onShutdown *#size",
        "ThreadPoolExecutor#shutdown ThreadPoolExecutor#getTaskCount",
        NOTHING,
        "the port lets go of mainLock before it runs onShutdown or asks the queue",
        shows=True,
    ),
    Departure(
        "*#signalAll",
        "*#addWorkerFailed",
        BOTH,
        "the port's close must learn that a worker has failed to start",
    ),
    Departure(
        "ThreadPoolExecutor#purge",
        "",
        INSIDE,
        "the port's purge is one removeIf, where the JDK's goes through an iterator",
        shows=True,
    ),
    Departure(
        "ThreadPoolExecutor#isShutdown *#canRunInCurrentRunState",
        "*#delayedExecute",
        BOTH,
        "the port's delayedExecute takes a task back after any shutdown, since it might never run",
    ),
    Departure(
        "*#casSlotToNull",
        "ForkJoinTask#awaitDone",
        CALL,
        "the port's join first tries the top of its queue, without looking at what is there",
    ),
    Departure(
        "ForkJoinPool#signalWork",
        "ForkJoinPool#awaitWork",
        BOTH,
        "every worker of the port's looks at the queues again once it is idle",
    ),
    Departure(
        "ForkJoinPool#tryTerminate",
        "",
        INSIDE,
        "the port's pool does not interrupt a worker again and again while it terminates",
        shows=True,
    ),
    Departure(
        "ReentrantLock#*lock *#signalAll",
        "ForkJoinPool#deregisterWorker",
        BOTH,
        "the port's close must learn that the last worker has left",
        shows=True,
    ),
    Departure(
        "ForkJoinTask#setDone",
        "ForkJoinTask#doExec",
        CALL,
        "a stage that the port gives to a ForkJoinPool is wrapped in a task, which completes",
    ),
    Departure(
        "Striped64#* Striped64.Cell#*",
        "ConcurrentHashMap#addCount",
        BOTH,
        "the port's map counts with Striped64, where the JDK's has a copy of that code",
    ),
    Departure(
        "StampedLock#signalNext",
        "",
        CALL,
        "the port's release skips the queue of a lock that has never had one",
    ),
    Departure(
        "*#newCondition",
        "",
        BOTH,
        "the port's ForkJoinPool makes its condition at once, and the JDK's on the first wait",
    ),
]
