// The coordinator fires every transition. Each CODE transition has a thread, which only runs its body.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <list>
#include <mutex>
#include <thread>
#include <vector>

#include "code_support.hpp"
#include "net.hpp"
#include "token_game.hpp"

class Coordinator {
public:
    // Is told of each firing, and returns whether to go on.
    using Observer = std::function<bool(net::Transition)>;

    Coordinator();
    ~Coordinator();

    // Plays the net on the calling thread, until nothing is enabled or it is told to stop.
    void run(const Observer& observer);

    // Makes run() return. Any thread may call it.
    void stop();

    // Cancels the bodies, and returns whether all of them ended in time.
    bool end_bodies(net::Span patience);

private:
    using Body = void (*)(const Cancellation&);

    struct Worker {
        net::Transition transition{};
        Body body = nullptr;
        std::atomic<std::uint64_t> wanted{0};  // The run that the body is to do, or 0 for none.
        std::uint64_t done = 0;
        net::Time done_at;
        bool is_busy = false;
        std::condition_variable wakeup;
        std::thread thread;
    };

    void add_worker(net::Transition transition, Body body);
    void work(Worker& worker);
    void exchange_with_workers(TokenGame& game);

    std::mutex mutex_;
    std::condition_variable news_;
    bool has_news_ = false;
    bool is_stopping_ = false;
    std::list<Worker> workers_;
};
