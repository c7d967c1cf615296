#include "token_game.hpp"

#include <algorithm>
#include <stdexcept>

#include "actions.hpp"

using net::ArcKind;
using net::Time;
using net::Transition;

namespace {

bool contains(const std::vector<Transition>& list, Transition transition) {
    return std::find(list.begin(), list.end(), transition) != list.end();
}

bool are_rivals(Transition one, Transition other) {
    for (const net::Arc& mine : net::rules[one].arcs) {
        for (const net::Arc& theirs : net::rules[other].arcs) {
            if (mine.kind == ArcKind::takes && theirs.kind == ArcKind::takes && mine.place == theirs.place) {
                return true;
            }
        }
    }
    return false;
}

}  // namespace

TokenGame::TokenGame(Time start) : timers_(net::rules.size()), now_(start) {
    for (std::size_t number = 0; number < net::rules.size(); ++number) {
        transitions_.push_back(static_cast<Transition>(number));
    }
    update_timers();
}

bool TokenGame::is_alive() const {
    return std::any_of(timers_.begin(), timers_.end(),
                       [](const Timer& timer) { return timer.run != 0 && !timer.stopped_at; });
}

void TokenGame::finish(Transition transition, std::uint64_t run, Time instant) {
    if (timers_[transition].run == run) timers_[transition].finished_at = instant;
}

std::optional<Time> TokenGame::next_instant() const {
    std::optional<Time> next;
    for (Transition transition : transitions_) {
        std::optional<Time> due = earliest(transition);
        if (!due) continue;
        const Timer& timer = timers_[transition];
        if (*due <= timer.fired_at) {
            // A loop that takes no time would keep every delay from ending, so it waits if it may.
            due = std::max(*due, std::min(timer.really_fired_at, timer.zero + net::rules[transition].most));
        }
        if (!next || *due < *next) next = std::max(*due, now_);
    }
    return next;
}

Transition TokenGame::pick(Time instant) const {
    std::vector<bool> is_ready;
    for (Transition transition : transitions_) {
        is_ready.push_back(earliest(transition).value_or(Time::max()) <= instant);
    }
    std::vector<bool> may_fire = is_ready;
    for (const net::Priority& priority : net::priorities) {
        if (is_ready[priority.higher]) may_fire[priority.lower] = false;
    }

    std::vector<Transition> candidates;
    for (Transition transition : transitions_) {
        if (may_fire[transition]) candidates.push_back(transition);
    }
    std::stable_sort(candidates.begin(), candidates.end(), [this](Transition one, Transition other) {
        return timers_[one].really_fired_at < timers_[other].really_fired_at;
    });

    std::vector<Transition> rivals;
    for (Transition candidate : candidates) {
        if (rivals.empty() || are_rivals(rivals.front(), candidate)) rivals.push_back(candidate);
    }
    const Transition chosen = rivals.size() == 1 ? rivals.front() : actions::choose(rivals);
    if (!contains(rivals, chosen)) throw std::logic_error("actions::choose returned none of the rivals");
    return chosen;
}

void TokenGame::fire(Transition fired, Time instant) {
    now_ = instant;
    move_tokens(fired, ArcKind::takes, -1);
    // A transition that loses a token restarts, even if it gets the token straight back.
    for (Transition transition : transitions_) {
        if (transition == fired || !is_enabled(transition)) timers_[transition].run = 0;
    }
    move_tokens(fired, ArcKind::gives, +1);
    timers_[fired].fired_at = instant;
    timers_[fired].really_fired_at = net::Clock::now();
    update_timers();
}

bool TokenGame::allows(Transition transition, ArcKind needing, ArcKind forbidding) const {
    const std::vector<net::Arc>& arcs = net::rules[transition].arcs;
    return std::none_of(arcs.begin(), arcs.end(), [&](const net::Arc& arc) {
        return arc.kind == (marking_[arc.place] < arc.weight ? needing : forbidding);
    });
}

bool TokenGame::is_enabled(Transition transition) const {
    return allows(transition, ArcKind::takes, ArcKind::inhibits) &&
           allows(transition, ArcKind::tests, ArcKind::inhibits);
}

void TokenGame::move_tokens(Transition transition, ArcKind kind, int sign) {
    for (const net::Arc& arc : net::rules[transition].arcs) {
        if (arc.kind == kind) marking_[arc.place] += sign * arc.weight;
    }
}

void TokenGame::update_timers() {
    for (Transition transition : transitions_) {
        Timer& timer = timers_[transition];
        if (!is_enabled(transition)) {
            timer.run = 0;
            continue;
        }
        if (timer.run == 0) {
            timer.run = ++runs_;
            timer.zero = now_;
            timer.finished_at.reset();
        } else if (timer.stopped_at) {
            timer.zero += now_ - *timer.stopped_at;
        }
        timer.stopped_at.reset();
        if (!allows(transition, ArcKind::runs_clock, ArcKind::stops_clock)) timer.stopped_at = now_;
    }
}

std::optional<Time> TokenGame::earliest(Transition transition) const {
    const Timer& timer = timers_[transition];
    const net::Rule& rule = net::rules[transition];
    if (timer.run == 0 || timer.stopped_at) return std::nullopt;
    if (rule.level == net::not_code) return timer.zero + rule.least;
    if (!timer.finished_at) return std::nullopt;
    return std::max(timer.zero + rule.least, *timer.finished_at);
}
