// The net, as data.
#pragma once

#include <chrono>
#include <cstdint>
#include <vector>

namespace net {

using Clock = std::chrono::steady_clock;
using Time = Clock::time_point;
using Span = std::chrono::nanoseconds;

enum Place {
$places
};

enum Transition {
$transitions
};

enum class ArcKind { takes, gives, tests, inhibits, runs_clock, stops_clock };

struct Arc {
    ArcKind kind;
    Place place;
    std::int64_t weight;
};

constexpr Span unbounded = std::chrono::hours{24 * 365 * 100};
constexpr int not_code = 0;

struct Rule {
    const char* name;
    Span least;
    Span most;
    int level;  // For a CODE transition, the rank of its priority: 1 is the least urgent.
    std::vector<Arc> arcs;
};

struct Priority {
    Transition higher;
    Transition lower;
};

struct Deadline {
    Transition from;
    Transition to;
    Span within;
};

extern const std::vector<std::int64_t> initial_marking;  // By place.
extern const std::vector<Rule> rules;                    // By transition.
extern const std::vector<Priority> priorities;
extern const std::vector<Deadline> deadlines;

}  // namespace net
