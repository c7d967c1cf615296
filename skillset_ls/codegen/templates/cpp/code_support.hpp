// What the body of a CODE transition may use.
#pragma once

#include <atomic>
#include <cstdint>

#include "net.hpp"

// Tells a body that its transition is no longer enabled, as after a time-out.
class Cancellation {
public:
    Cancellation(const std::atomic<std::uint64_t>& wanted, std::uint64_t run) : wanted_(wanted), run_(run) {}

    bool requested() const { return wanted_ != run_; }

private:
    const std::atomic<std::uint64_t>& wanted_;
    std::uint64_t run_;
};

// Stands in for real work.
inline void use_processor(net::Span span, const Cancellation& cancellation) {
    // A longer gap between two readings of the clock means that the thread was preempted.
    constexpr std::chrono::microseconds longest_step{50};
    net::Time before = net::Clock::now();
    while (span > net::Span::zero() && !cancellation.requested()) {
        const net::Time now = net::Clock::now();
        if (now - before < longest_step) span -= now - before;
        before = now;
    }
}
