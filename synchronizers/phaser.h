#pragma once

#include <cstdint>
#include <limits>
#include <string>

#include "juc/internal/threads/monitor.h"
#include "juc/internal/threads/presence.h"
#include "juc/synchronizers/internal/phaser_node.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// A barrier that can be used again and again, whose parties may come and go, and at which a party
/// can arrive without waiting.
///
/// ```cpp
/// juc::Phaser rounds(workers);
/// for (int round = 0; round < 10; ++round) {  // each worker
///   compute(round);
///   rounds.arriveAndAwaitAdvance();
/// }
/// ```
///
/// Each round is a *phase*, and the phases are numbered from 0. When the last registered party has
/// arrived, the phaser *advances* to the next. Once it has terminated, every method returns a
/// negative phase at once. A phaser only counts its parties, and does not know which threads they
/// are. Phasers with a common parent advance together, and each counts as one party of it.
///
/// **Lifetime.** A parent must outlive its children. A phaser may be destroyed once the phase that
/// its last caller needs has ended, though other parties have not returned yet. If a thread is
/// still waiting when the root is destroyed, the tree terminates first. A subclass must not be
/// destroyed while its `onAdvance` runs, which only `forceTermination` does not wait for.
///
/// **Ordering.** An arrival happens before `onAdvance`, and that before any wait for the phase
/// ends.
/// @java Phaser
/// @pairs STATE=state
class Phaser {
  // All that changes is one word, so one compare-and-set can arrive, register or advance.
  //
  //         63       62           32 31        16 15         0
  //     +------------+--------------+------------+------------+
  //     | terminated |    phase     |  parties   | unarrived  |
  //     +------------+--------------+------------+------------+
  //
  // Only the root's phase counts. A child's lags, and `reconcileState` brings it up to date. The
  // waiters of the whole tree are on the root's two stacks, one for even phases and one for odd.

  using QNode = internal::PhaserNode;

 public:
  /// A phaser with that many parties, which have not arrived yet.
  /// @throws IllegalArgumentException unless `parties` is from 0 to 65,535.
  /// @java Phaser#Phaser()
  /// @java Phaser#Phaser(int)
  explicit constexpr Phaser(int parties = 0) : root_(this), state_(initialState(0, parties)) {}

  /// A child of `parent`, if that is not null. It is a party of its parent while it has any itself.
  /// @throws IllegalArgumentException unless `parties` is from 0 to 65,535.
  /// @java Phaser#Phaser(Phaser)
  /// @java Phaser#Phaser(Phaser,int)
  /// @pairs IllegalArgumentException=initialState
  /// @omits *: A child reaches the stacks through its root, and `initialState` packs the word.
  explicit Phaser(Phaser* parent, int parties = 0);

  Phaser(const Phaser&) = delete;
  Phaser& operator=(const Phaser&) = delete;
  virtual ~Phaser();

  /// Adds a party that has not arrived, and returns the phase that it joins. If all parties have
  /// arrived already, it waits for the next phase.
  /// @throws IllegalStateException if that would make more than 65,535.
  /// @java Phaser#register()
  /// @deviation `register` is a keyword of C++.
  int registerParty() { return doRegister(1); }

  /// `registerParty` for several at once.
  /// @throws IllegalArgumentException if `parties` is negative.
  /// @java Phaser#bulkRegister(int)
  int bulkRegister(int parties);

  /// Arrives without waiting, and returns the phase at which it did.
  /// @throws IllegalStateException if every party has arrived already.
  /// @java Phaser#arrive()
  int arrive() { return doArrive(ONE_ARRIVAL); }

  /// Arrives, and is no party from then on.
  /// @java Phaser#arriveAndDeregister()
  int arriveAndDeregister() { return doArrive(ONE_DEREGISTER); }

  /// Arrives, waits for the others, and returns the new phase. An interrupt only leaves the flag
  /// set.
  /// @throws IllegalStateException if every party has arrived already.
  /// @java Phaser#arriveAndAwaitAdvance()
  /// @pairs onAdvance=nextState
  /// @omits *: `nextState` has the steps that this shares with `doArrive`, and a loop goes up to
  /// the parent.
  int arriveAndAwaitAdvance();

  /// Waits while the phase is `phase`, and returns the next. The caller need be no party.
  /// @java Phaser#awaitAdvance(int)
  int awaitAdvance(int phase);

  /// Like `awaitAdvance`, but an interrupt ends the wait. The phaser stays as it is.
  /// @throws InterruptedException
  /// @java Phaser#awaitAdvanceInterruptibly(int)
  /// @pairs QNode=makeNode
  int awaitAdvanceInterruptibly(int phase);

  /// The same, for at most `timeout`.
  /// @throws InterruptedException, TimeoutException
  /// @java Phaser#awaitAdvanceInterruptibly(int,long,TimeUnit)
  /// @pairs QNode=makeNode
  int awaitAdvanceInterruptibly(int phase, Timeout timeout);

  /// Terminates the whole tree, and lets every waiter go.
  /// @java Phaser#forceTermination()
  void forceTermination() noexcept;

  /// The phase. It starts again at 0 after `INT_MAX`, and has the sign bit set once terminated.
  /// @java Phaser#getPhase()
  /// @pairs PHASE_SHIFT=phaseOf
  [[nodiscard]] int getPhase() const noexcept { return phaseOf(root_->state_.load()); }

  /// How many parties this phaser has.
  /// @java Phaser#getRegisteredParties()
  [[nodiscard]] int getRegisteredParties() const noexcept { return partiesOf(state_.load()); }

  /// How many of them have arrived at this phase.
  /// @java Phaser#getArrivedParties()
  [[nodiscard]] int getArrivedParties() const noexcept { return arrivedOf(reconcileState()); }

  /// How many have not.
  /// @java Phaser#getUnarrivedParties()
  [[nodiscard]] int getUnarrivedParties() const noexcept { return unarrivedOf(reconcileState()); }

  /// The parent, or null.
  /// @java Phaser#getParent()
  [[nodiscard]] Phaser* getParent() const noexcept { return parent_; }

  /// The farthest ancestor, or this phaser if it has no parent.
  /// @java Phaser#getRoot()
  [[nodiscard]] Phaser* getRoot() const noexcept { return root_; }

  /// Whether it has terminated.
  /// @java Phaser#isTerminated()
  [[nodiscard]] bool isTerminated() const noexcept { return phaseOf(root_->state_.load()) < 0; }

  /// The identity, the phase and the counts.
  /// @java Phaser#toString()
  [[nodiscard]] std::string toString() const { return stateToString(reconcileState()); }

 protected:
  /// Runs on the root, in the party that arrives last, while the others still wait. Returns whether
  /// the phaser is to terminate, which by default it does when no party is left. It must not
  /// arrive, register, wait, or destroy a phaser of its tree.
  /// @java Phaser#onAdvance(int,int)
  /// @deviation If it throws, the phaser terminates, and that party gets the exception. Java's
  /// would stay in the phase for ever, with its waiters.
  virtual bool onAdvance([[maybe_unused]] int phase, int registeredParties) {
    return registeredParties == 0;
  }

 private:
  using State = std::uint64_t;

  /// @java Phaser#MAX_PARTIES
  static constexpr int MAX_PARTIES = 0xffff;
  /// @java Phaser#MAX_PHASE
  static constexpr State MAX_PHASE = std::numeric_limits<std::int32_t>::max();
  /// @java Phaser#PARTIES_SHIFT
  static constexpr int PARTIES_SHIFT = 16;
  /// @java Phaser#PHASE_SHIFT
  static constexpr int PHASE_SHIFT = 32;
  /// @java Phaser#UNARRIVED_MASK
  static constexpr State UNARRIVED_MASK = 0xffff;
  /// @java Phaser#PARTIES_MASK
  static constexpr State PARTIES_MASK = 0xffff0000;
  /// @java Phaser#COUNTS_MASK
  static constexpr State COUNTS_MASK = 0xffffffff;
  /// @java Phaser#TERMINATION_BIT
  static constexpr State TERMINATION_BIT = State{1} << 63;
  /// @java Phaser#ONE_ARRIVAL
  static constexpr State ONE_ARRIVAL = 1;
  /// @java Phaser#ONE_PARTY
  static constexpr State ONE_PARTY = State{1} << PARTIES_SHIFT;
  /// @java Phaser#ONE_DEREGISTER
  static constexpr State ONE_DEREGISTER = ONE_ARRIVAL | ONE_PARTY;
  /// The counts of a phaser without parties. Zero would mean that all have arrived.
  /// @java Phaser#EMPTY
  static constexpr State EMPTY = 1;
  /// @java Phaser#SPINS_PER_ARRIVAL
  static constexpr int SPINS_PER_ARRIVAL = 1 << 8;

  /// @java Phaser#unarrivedOf(long)
  static constexpr int unarrivedOf(State state) noexcept {
    const State counts = state & COUNTS_MASK;
    return counts == EMPTY ? 0 : static_cast<int>(counts & UNARRIVED_MASK);
  }
  /// @java Phaser#partiesOf(long)
  static constexpr int partiesOf(State state) noexcept {
    return static_cast<int>((state & PARTIES_MASK) >> PARTIES_SHIFT);
  }
  /// @java Phaser#phaseOf(long)
  static constexpr int phaseOf(State state) noexcept {
    return static_cast<std::int32_t>(state >> PHASE_SHIFT);
  }
  /// @java Phaser#arrivedOf(long)
  /// @pairs PARTIES_SHIFT=partiesOf UNARRIVED_MASK=unarrivedOf
  /// @omits *: `unarrivedOf` has the test for EMPTY.
  static constexpr int arrivedOf(State state) noexcept {
    return partiesOf(state) - unarrivedOf(state);
  }
  static constexpr State phaseBits(int phase) noexcept {
    return static_cast<State>(phase) << PHASE_SHIFT;
  }
  /// The word for a phase at which none of the parties has arrived.
  static constexpr State initialState(int phase, int parties) {
    if (parties < 0 || parties > MAX_PARTIES) throwIllegalParties(parties);
    return phaseBits(phase) | (parties == 0 ? EMPTY : ONE_DEREGISTER * static_cast<State>(parties));
  }
  [[noreturn]] static void throwIllegalParties(int parties);

  /// @java Phaser#badArrive(long)
  [[nodiscard]] std::string badArrive(State state) const;
  /// @java Phaser#badRegister(long)
  [[nodiscard]] std::string badRegister(State state) const;
  /// @java Phaser#stateToString(long)
  [[nodiscard]] std::string stateToString(State state) const;

  /// @java Phaser#doArrive(int)
  /// @pairs onAdvance=nextState PHASE_SHIFT=phaseOf UNARRIVED_MASK=unarrivedOf
  /// @omits *: `nextState` has the steps that this shares with `arriveAndAwaitAdvance`.
  int doArrive(State adjust);
  /// Calls `onAdvance`, and gives the word that follows `state`, in which all have arrived.
  State nextState(State state);
  /// @java Phaser#doRegister(int)
  /// @pairs PHASE_SHIFT=phaseOf PARTIES_SHIFT=partiesOf
  int doRegister(int registrations);
  /// @java Phaser#reconcileState()
  /// @pairs PHASE_SHIFT=phaseOf
  State reconcileState() const noexcept;  // NOLINT(modernize-use-nodiscard)
  bool compareAndSet(State expected, State update) const noexcept {  // NOLINT(*-use-nodiscard)
    return state_.compare_exchange_strong(expected, update);
  }

  // Only the root has these called.

  internal::Link<QNode>& queueFor(int phase) noexcept { return (phase & 1) == 0 ? evenQ_ : oddQ_; }
  /// Wakes the threads that wait for `phase`, if it has ended.
  /// @java Phaser#releaseWaiters(int)
  /// @pairs evenQ=queueFor PHASE_SHIFT=getPhase unpark=clearAndUnpark
  void releaseWaiters(int phase) noexcept;
  /// Pops the nodes of threads that have given up, as far as the first that still waits.
  /// @java Phaser#abortWait(int)
  /// @pairs evenQ=queueFor PHASE_SHIFT=getPhase unpark=clearAndUnpark
  int abortWait(int phase) noexcept;
  /// Without a node the wait cannot be given up, and spins before it makes one.
  /// @java Phaser#internalAwaitAdvance(int,QNode)
  /// @pairs evenQ=queueFor PHASE_SHIFT=phaseOf QNode=makeNode NCPU=processorCount
  /// @pairs SPINS_PER_ARRIVAL=spinsPerArrival
  /// @omits *: `managedBlock` cannot be interrupted here, and the phase is read again in a
  /// statement of its own.
  int internalAwaitAdvance(int phase, internal::Ref<QNode> node);
  /// Whether a thread is queued for the present phase.
  bool hasWaiter() noexcept;

  /// @java Phaser#parent
  Phaser* const parent_ = nullptr;
  /// @java Phaser#root
  Phaser* const root_;
  /// @java Phaser#evenQ
  internal::Link<QNode> evenQ_;
  /// @java Phaser#oddQ
  internal::Link<QNode> oddQ_;
  /// Held while a child's first party registers it with its parent.
  internal::Monitor monitor_;
  /// Parties write the state in turn, and would otherwise take those fields from one another too.
  [[maybe_unused]] internal::CacheLineGap gap_{};
  /// @java Phaser#state
  mutable internal::Atomic<State> state_;
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
