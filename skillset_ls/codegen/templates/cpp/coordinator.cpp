#include "coordinator.hpp"

#include <pthread.h>

#include <algorithm>

#include "actions.hpp"
#include "deadline_watch.hpp"

using net::Time;

namespace {

constexpr int coordinator_level = $control_level;

// Without the right to real-time priorities, the thread stays as it is.
void take_priority(int level, pthread_t thread = pthread_self()) {
    sched_param parameters{};
    parameters.sched_priority = sched_get_priority_min(SCHED_FIFO) + level;
    pthread_setschedparam(thread, SCHED_FIFO, &parameters);
}

}  // namespace

Coordinator::Coordinator() {$workers}

Coordinator::~Coordinator() {
    end_bodies(net::Span::zero());
    for (Worker& worker : workers_) worker.thread.join();
}

void Coordinator::run(const Observer& observer) {
    if (!workers_.empty()) take_priority(coordinator_level);
    std::vector<DeadlineWatch> watches(net::deadlines.begin(), net::deadlines.end());
    TokenGame game(net::Clock::now());

    while (game.is_alive()) {
        std::unique_lock lock(mutex_);
        if (is_stopping_) return;
        exchange_with_workers(game);
        const Time now = net::Clock::now();
        const Time next = game.next_instant().value_or(now + net::unbounded);
        Time wakeup = next;
        for (const DeadlineWatch& watch : watches) wakeup = std::min(wakeup, watch.next_expiry());
        if (now <= wakeup) {
            news_.wait_until(lock, wakeup, [this] { return has_news_ || is_stopping_; });
            continue;
        }
        lock.unlock();

        for (DeadlineWatch& watch : watches) watch.report_misses_before(std::min(now, next));
        if (now < next) continue;
        const net::Transition fired = game.pick(next);
        game.fire(fired, next);
        for (DeadlineWatch& watch : watches) watch.note(fired, next);
        if (!observer(fired)) return;
    }
    // Nothing will fire again, so no open deadline can be met.
    for (DeadlineWatch& watch : watches) watch.report_misses_before(Time::max());
}

void Coordinator::stop() {
    const std::lock_guard lock(mutex_);
    is_stopping_ = true;
    news_.notify_all();
}

bool Coordinator::end_bodies(net::Span patience) {
    std::unique_lock lock(mutex_);
    is_stopping_ = true;
    for (Worker& worker : workers_) {
        worker.wanted = 0;
        worker.wakeup.notify_one();
    }
    return news_.wait_for(lock, patience, [this] {
        return std::none_of(workers_.begin(), workers_.end(), [](const Worker& each) { return each.is_busy; });
    });
}

void Coordinator::add_worker(net::Transition transition, Body body) {
    Worker& worker = workers_.emplace_back();
    worker.transition = transition;
    worker.body = body;
    worker.thread = std::thread(&Coordinator::work, this, std::ref(worker));
    // The thread cannot do this itself: a body that began first would keep it from ever starting.
    take_priority(coordinator_level, worker.thread.native_handle());
}

void Coordinator::work(Worker& worker) {
    // Only the body runs at its own priority, so that no other body can preempt the holder of the mutex.
    std::unique_lock lock(mutex_);
    while (true) {
        worker.wakeup.wait(lock, [&] { return is_stopping_ || worker.wanted > worker.done; });
        if (is_stopping_) return;
        const std::uint64_t run = worker.wanted;
        worker.is_busy = true;
        lock.unlock();
        take_priority(net::rules[worker.transition].level);
        std::this_thread::yield();  // Bodies of the same priority that began earlier go first.
        worker.body(Cancellation(worker.wanted, run));
        take_priority(coordinator_level);
        lock.lock();
        worker.is_busy = false;
        worker.done = run;
        worker.done_at = net::Clock::now();
        has_news_ = true;
        news_.notify_all();
    }
}

// Learns which bodies have returned, starts those that are newly enabled, and cancels those that are not.
void Coordinator::exchange_with_workers(TokenGame& game) {
    has_news_ = false;
    for (Worker& worker : workers_) {
        game.finish(worker.transition, worker.done, worker.done_at);
        const std::uint64_t run = game.run_of(worker.transition);
        if (worker.wanted.exchange(run) != run) worker.wakeup.notify_one();
    }
}
