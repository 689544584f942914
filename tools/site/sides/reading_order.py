"""The methods that carry each class's algorithm, in the order in which to read them."""

from tools.site.jdk import SiteError

CONDITION = "ConditionObject"
TIMER = "ScheduledFutureTask"
TIMERS = "DelayedWorkQueue"

# A name without parameters stands for every overload.
ORDER = {
    "AbstractExecutorService": "submit newTaskFor invokeAll invokeAny doInvokeAny",
    "AbstractQueuedSynchronizer": f"""
        acquire(int) acquire tryInitializeHead release signalNext acquireSharedInterruptibly
        releaseShared signalNextIfShared cancelAcquire cleanQueue hasQueuedPredecessors
        {CONDITION}#await() {CONDITION}#enableWait {CONDITION}#canReacquire {CONDITION}#signal
        {CONDITION}#doSignal enqueue {CONDITION}#unlinkCancelledWaiters""",
    "AbstractQueuedSynchronizer-jdk8": f"""
        acquire addWaiter enq acquireQueued shouldParkAfterFailedAcquire parkAndCheckInterrupt
        setHead release unparkSuccessor acquireSharedInterruptibly doAcquireSharedInterruptibly
        setHeadAndPropagate releaseShared doReleaseShared cancelAcquire hasQueuedPredecessors
        {CONDITION}#await() {CONDITION}#addConditionWaiter fullyRelease isOnSyncQueue
        {CONDITION}#signal {CONDITION}#doSignal transferForSignal
        {CONDITION}#checkInterruptWhileWaiting transferAfterCancelledWait
        {CONDITION}#reportInterruptAfterWait""",
    "ArrayBlockingQueue": "put enqueue take dequeue offer poll removeAt",
    "AtomicInteger": "compareAndSet getAndAdd updateAndGet",
    "ConcurrentHashMap": """spread get putVal initTable addCount transfer helpTransfer replaceNode
                            computeIfAbsent merge treeifyBin TreeBin#find TreeBin#putTreeVal
                            TreeBin#contendedLock Traverser#advance""",
    "CopyOnWriteArrayList": "getArray get add(E) setArray addIfAbsent remove iterator",
    "CountDownLatch": "await Sync#tryAcquireShared countDown Sync#tryReleaseShared",
    "CyclicBarrier": "dowait nextGeneration breakBarrier reset",
    "DelayQueue": "offer(E) take poll",
    "Exchanger": "exchange slotExchange arenaExchange",
    "ExecutorCompletionService": "submit QueueingFuture#done take poll",
    "FutureTask": """run set setException finishCompletion get awaitDone report cancel
                     handlePossibleCancellationInterrupt removeWaiter runAndReset""",
    "LinkedBlockingDeque": "putLast linkLast takeFirst unlinkFirst linkFirst unlinkLast unlink",
    "LinkedBlockingQueue": "put enqueue signalNotEmpty take dequeue signalNotFull offer poll",
    "ConcurrentLinkedQueue": "offer poll updateHead peek first remove skipDeadNodes",
    "CompletableFuture": """complete internalComplete postComplete uniApplyStage unipush
                            UniApply#tryFire UniCompletion#claim postFire cleanStack waitingGet""",
    "CountedCompleter": "tryComplete trySetException",
    "ForkJoinPool": """WorkQueue#push WorkQueue#tryUnpush externalPush signalWork runWorker scan
                       WorkQueue#topLevelExec awaitWork helpJoin tryCompensate tryTerminate""",
    "ForkJoinTask": "fork join awaitDone doExec setDone signalWaiters",
    "LinkedTransferQueue": "xfer awaitMatch unsplice sweep",
    "LongAdder": "add sum sumThenReset",
    "Phaser": """doArrive arriveAndAwaitAdvance internalAwaitAdvance releaseWaiters doRegister
                 reconcileState""",
    "PriorityBlockingQueue": "offer(E) tryGrow siftUpComparable take dequeue siftDownComparable",
    "ReentrantLock": """Sync#lock NonfairSync#initialTryLock NonfairSync#tryAcquire
                        FairSync#initialTryLock FairSync#tryAcquire Sync#tryRelease Sync#tryLock""",
    "ReentrantReadWriteLock": """Sync#tryAcquire Sync#tryRelease Sync#tryAcquireShared
                                 Sync#fullTryAcquireShared Sync#tryReleaseShared
                                 NonfairSync#readerShouldBlock""",
    "ScheduledThreadPoolExecutor": f"""
        schedule scheduleAtFixedRate scheduleWithFixedDelay delayedExecute {TIMER}#run
        {TIMER}#setNextRunTime reExecutePeriodic canRunInCurrentRunState {TIMER}#cancel onShutdown
        {TIMERS}#offer(Runnable) {TIMERS}#take""",
    "Semaphore": "Sync#nonfairTryAcquireShared FairSync#tryAcquireShared Sync#tryReleaseShared",
    "StampedLock": """writeLock unlockWrite releaseWrite tryOptimisticRead validate readLock
                      unlockRead acquireWrite acquireRead signalCowaiters tryIncReaderOverflow""",
    "Striped64": "longAccumulate",
    "SynchronousQueue": "put take TransferStack#transfer TransferQueue#transfer",
    "ThreadPoolExecutor": """execute addWorker addWorkerFailed runWorker getTask processWorkerExit
                             shutdown interruptIdleWorkers(boolean) shutdownNow drainQueue
                             tryTerminate awaitTermination""",
}


def algorithm_of(page: str, names: list[str]) -> list[str]:
    """Those of `names` that come first on the page, which is a class or its JDK 8 engine."""
    found: list[str] = []
    for wanted in ORDER.get(page, "").split():
        full = page.removesuffix("-jdk8") + ("." if "#" in wanted else "#") + wanted
        matches = [name for name in names if name == full or name.startswith(full + "(")]
        if not matches:
            raise SiteError(f"{__file__} names {full}, which is not ported")
        found += matches
    return list(dict.fromkeys(found))
