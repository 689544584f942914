"""What a scenario may declare and call, and the limits on its size."""

from dataclasses import dataclass

VERSION = 1
MAX_BYTES = 1 << 20
MAX_THREADS = 64
MAX_OBJECTS = 100
MAX_TASKS = 200
MAX_STEPS = 5000
MAX_NAME = 40
UNBOUNDED = 2**31 - 1

SECOND = 10**9
UNITS = {"ms": SECOND // 1000, "s": SECOND, "min": 60 * SECOND, "h": 3600 * SECOND}
# A step waits out a brief time, and no scenario lasts a long one. Anything between could expire
# during any later step, so it is refused.
BRIEF = SECOND
LONG = 600 * SECOND
MAX_WAITING = 60 * SECOND

# An argument's kind is one letter. The runners tell overloads apart by these.
KINDS = {
    "b": "true|false", "d": "TIMEOUT", "e": "ELEMENT", "i": "NUMBER", "p": "PERIOD", "w": "DELAY",
    "h": "THREAD",
    "t": "TASK",  # To be executed.
    "f": "TASK",  # To be given a future.
    "r": "TASK",  # One that exists.
}


@dataclass(frozen=True)
class Setting:
    name: str
    default: str | None = None
    numbers: range | None = None
    words: tuple[str, ...] = ()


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
LOCK = "lock/ lockInterruptibly/ tryLock/ tryLock/d unlock/ "
QUEUE = ("add/e put/e offer/e offer/ed take/ poll/ poll/d peek/ remove/ remove/e contains/e size/ "
         "clear/ drainTo/ ")
FUTURE = "get/ get/d cancel/b isDone/ isCancelled/ "
POOL = "submit/f remove/r purge/ shutdown/ shutdownNow/ awaitTermination/d prestartCoreThread/ "

CLASSES = {
    "ReentrantLock": Class((FAIR,), LOCK + "getHoldCount/ getQueueLength/"),
    "ReentrantReadWriteLock": Class(
        (FAIR,), "".join(f"{side}.{each} " for side in ("readLock", "writeLock")
                         for each in LOCK.split()) + "getReadHoldCount/ getWriteHoldCount/"),
    "Condition": Class((Setting("lock"),),
                       "await/ await/d awaitUninterruptibly/ signal/ signalAll/"),
    "CountDownLatch": Class((Setting("count", None, range(UNBOUNDED)),),
                            "await/ await/d countDown/ getCount/"),
    "Semaphore": Class(
        (Setting("permits", None, range(-1_000_000, UNBOUNDED + 1)), FAIR),
        "acquire/ acquire/i acquireUninterruptibly/ acquireUninterruptibly/i tryAcquire/ "
        "tryAcquire/i tryAcquire/d tryAcquire/id release/ release/i drainPermits/ "
        "availablePermits/"),
    "CyclicBarrier": Class((Setting("parties", None, range(1, UNBOUNDED)),),
                           "await/ await/d reset/ isBroken/"),
    "ArrayBlockingQueue": Class((Setting("capacity", None, CAPACITY.numbers), FAIR), QUEUE),
    "LinkedBlockingQueue": Class((CAPACITY,), QUEUE),
    "LinkedBlockingDeque": Class(
        (CAPACITY,), QUEUE + "putFirst/e putLast/e offerFirst/e offerLast/e takeFirst/ takeLast/ "
                             "pollFirst/ pollLast/"),
    "PriorityBlockingQueue": Class((), QUEUE),
    "DelayQueue": Class((), QUEUE + "put/ew"),
    "SynchronousQueue": Class((FAIR,), QUEUE),
    "LinkedTransferQueue": Class(
        (), QUEUE + "transfer/e tryTransfer/e tryTransfer/ed hasWaitingConsumer/"),
    "FutureTask": Class((), FUTURE + "run/"),
    "ThreadPoolExecutor": Class(
        (Setting("core", None, range(MAX_THREADS + 1)),
         Setting("max", None, range(1, MAX_THREADS + 1)),
         Setting("queue", "unbounded", range(1_000_001), ("unbounded",)),
         Setting("policy", "Abort", words=("Abort", "CallerRuns", "Discard", "DiscardOldest")),
         Setting("keepAlive", "1h")),
        POOL + "execute/t setCorePoolSize/i setMaximumPoolSize/i setKeepAliveTime/w "
               "allowCoreThreadTimeOut/b"),
    "ScheduledThreadPoolExecutor": Class(
        (Setting("core", None, range(1, MAX_THREADS + 1)),),
        POOL + "schedule/fw scheduleAtFixedRate/fwp scheduleWithFixedDelay/fwp "
               "setRemoveOnCancelPolicy/b setContinueExistingPeriodicTasksAfterShutdownPolicy/b "
               "setExecuteExistingDelayedTasksAfterShutdownPolicy/b"),
}

# What a pool returns for a task. It takes the task's name, and is never declared.
SUBMITTED = Class((), FUTURE)
COMMANDS = Class((), "interrupt/h interrupted/ park/ unpark/h sleep/d finish/r fail/r")


def class_named(name: str) -> Class:
    return CLASSES.get(name, SUBMITTED)


def usage(method: str, kinds: str) -> str:
    return " ".join([method, *(KINDS[kind] for kind in kinds)])
