// The marking and the clocks of the net.
//
// A firing is dated with the instant at which it was due, not with the later one at which the program got
// round to it. So periods do not drift, and delays end in the order that the net gives them.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "net.hpp"

class TokenGame {
public:
    explicit TokenGame(net::Time start);

    // Whether any transition can still fire, now or later.
    bool is_alive() const;

    // A number for the present stretch in which a transition is enabled, or 0 if it is not.
    std::uint64_t run_of(net::Transition transition) const { return timers_[transition].run; }

    // Notes that a body has returned. That of an earlier run counts for nothing.
    void finish(net::Transition transition, std::uint64_t run, net::Time instant);

    // When the next firing is due. There is none while everything waits for a body.
    std::optional<net::Time> next_instant() const;

    // The transition to fire at the next instant.
    net::Transition pick(net::Time instant) const;

    void fire(net::Transition transition, net::Time instant);

private:
    struct Timer {
        std::uint64_t run = 0;
        net::Time zero;  // When the clock started, plus the time for which it has stood still.
        std::optional<net::Time> stopped_at;
        std::optional<net::Time> finished_at;
        net::Time fired_at = net::Time::min();
        net::Time really_fired_at = net::Time::min();
    };

    bool allows(net::Transition transition, net::ArcKind needing, net::ArcKind forbidding) const;
    bool is_enabled(net::Transition transition) const;
    void move_tokens(net::Transition transition, net::ArcKind kind, int sign);
    void update_timers();
    std::optional<net::Time> earliest(net::Transition transition) const;

    std::vector<std::int64_t> marking_ = net::initial_marking;
    std::vector<net::Transition> transitions_;
    std::vector<Timer> timers_;
    std::uint64_t runs_ = 0;
    net::Time now_;
};
