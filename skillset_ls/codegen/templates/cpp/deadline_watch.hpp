// Watches one deadline: the n-th firing of its end answers the n-th firing of its start.
#pragma once

#include <cstdint>
#include <deque>

#include "actions.hpp"
#include "net.hpp"

class DeadlineWatch {
public:
    explicit DeadlineWatch(const net::Deadline& deadline) : deadline_(deadline) {}

    net::Time next_expiry() const { return pending_.empty() ? net::Time::max() : pending_.front(); }

    void note(net::Transition fired, net::Time instant) {
        if (fired == deadline_.from && ++started_ > answered_) pending_.push_back(instant + deadline_.within);
        if (fired == deadline_.to) {
            // The oldest starts may have been reported as missed already.
            if (!pending_.empty() && started_ - answered_ == pending_.size()) pending_.pop_front();
            ++answered_;
        }
    }

    void report_misses_before(net::Time instant) {
        for (; next_expiry() < instant; pending_.pop_front()) actions::deadline_missed(deadline_);
    }

private:
    net::Deadline deadline_;
    std::deque<net::Time> pending_;
    std::uint64_t started_ = 0;
    std::uint64_t answered_ = 0;
};
