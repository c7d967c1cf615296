#include "net.hpp"

namespace net {

using namespace std::chrono_literals;

const std::vector<std::int64_t> initial_marking = {
$marking
};

const std::vector<Rule> rules = {
$rules
};

const std::vector<Priority> priorities = {$priorities};

const std::vector<Deadline> deadlines = {$deadlines};

}  // namespace net
